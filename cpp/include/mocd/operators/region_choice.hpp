#pragma once

#include <vector>

#include "mocd/partition/disjoint_sets.hpp"
#include "mocd/partition/labels.hpp"
#include "mocd/problem/problem.hpp"

namespace mocd {

/// Gives a child back its parent's communities wherever those were better.
///
/// A region is a smallest set of nodes that both partitions cover with whole communities. Q(γ) is
/// a sum over regions, so each can be chosen alone, and a gain in one part of a large graph is not
/// lost to bad luck in another. One object serves one thread.
class RegionChoice {
 public:
  /// Returns the change in (f1, f2) from the parent to the mended child, which is never worse at γ.
  /// The child's labels come back numbered without gaps.
  Terms operator()(const Problem& problem, double resolution, const Labels& parent, Labels& child);

 private:
  /// Kept by the community that names a region. A parent's has its label; a child's comes after.
  struct Community {
    Node region_size = 0;
    double cut_change = 0;
    double chance_change = 0;
  };

  NullModel of_parent_;
  NullModel of_child_;
  DisjointSets regions_;
  Buffer<Community> communities_;
  Buffer<Node> region_of_;
  Buffer<Node> numbers_;
};

}  // namespace mocd
