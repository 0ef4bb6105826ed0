#pragma once

// The random merges of CDRME. For a community c, T is the number of edges that touch it, and E the
// number inside it. Its outer linkage o is the most edges that it has to one other community, over
// T. The objective is
//
//     Σ E / T + Σ (the highest o of any community − o)
//
// A merge that changes it by Δ is accepted with the probability 1 − 1/Δ, clamped to [0, 1]. So
// every loss is accepted, and no gain under 1. That is the rule as it is reported.

#include <cstddef>
#include <vector>

#include "mocd/base/random.hpp"
#include "mocd/graph/disjoint_sets.hpp"
#include "mocd/graph/labels.hpp"

namespace mocd::cdrme_steps {

/// The graph of the communities, while they merge. Copy one to start again from the same state.
class Merging {
 public:
  Merging(const Graph& graph, const Labels& labels);

  /// The number of communities at the start.
  [[nodiscard]] Node label_count() const { return static_cast<Node>(communities_.size()); }

  /// Draws a community and one of its neighbours, and may merge them. That reads only the links of
  /// the two. Returns the change of the objective, which is 0 if they stay apart.
  double try_merge(Random& random);

  /// The label of the community that the one with this label is now part of.
  Node find(Node label) { return sets_.find(label); }

 private:
  struct Link {
    /// The other community, which may have been merged into another since.
    Node community;
    double edges;
  };

  struct Community {
    std::vector<Link> links;
    double inner = 0;
    double touching = 0;
    double strongest_link = 0;

    [[nodiscard]] double share(double edges) const { return touching > 0 ? edges / touching : 0; }
    [[nodiscard]] double outer_linkage() const { return share(strongest_link); }
  };

  /// Leaves one link for each community that is there now, apart from these two. Returns the edges
  /// of the links that it drops.
  double combine_links(std::vector<Link>& links, Node one, Node other);
  [[nodiscard]] double highest_linkage_without(Node one, Node other) const;

  std::vector<Community> communities_;
  DisjointSets sets_;
  /// The labels that have not been merged into another, and the place of each in that list.
  std::vector<Node> living_;
  std::vector<Node> places_;
  double highest_linkage_ = 0;
  Community merged_;
  std::vector<double> sums_;
};

}  // namespace mocd::cdrme_steps
