#pragma once

// The choice by regions: it combines two partitions into one that is at least as good as both.
//
// Link each community of the parent to the communities of the child that it overlaps. A *region* is
// the set of nodes in one connected component of those links. So it is a smallest set that both
// partitions cover with whole communities. Q(γ) is a sum over communities, and therefore over
// regions, and each region can take its communities from either partition without affecting any
// other. A gain in one part of a large graph is then not lost to bad luck in another. This is the
// partition crossover of Whitley, Hains and Howe (2009), applied to communities.

#include <vector>

#include "mocd/graph/disjoint_sets.hpp"
#include "mocd/graph/labels.hpp"
#include "mocd/quality/problem.hpp"

namespace mocd {

/// Makes the choice by regions. One object serves one thread.
class RegionChoice {
 public:
  /// Gives `child` the parent's communities in each region where those are better at `resolution`,
  /// and numbers its labels without gaps. Returns the change in (f1, f2) from the parent to the new
  /// child.
  Terms operator()(const Problem& problem, double resolution, const Labels& parent, Labels& child);

 private:
  /// The totals of a region, kept at its lowest community. The parent's communities are numbered by
  /// their labels, and the child's come after them.
  struct Community {
    Node region_size = 0;
    double null_change = 0;
  };

  NullModel of_parent_;
  NullModel of_child_;
  DisjointSets regions_;
  Buffer<Community> communities_;
  /// For each region, twice the change in the weight that is cut.
  Buffer<double> cut_changes_;
  Buffer<Node> region_of_;
  Buffer<Node> numbers_;
};

}  // namespace mocd
