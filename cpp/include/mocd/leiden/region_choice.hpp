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
#include "mocd/graph/effort.hpp"
#include "mocd/quality/problem.hpp"

namespace mocd {

/// Makes the choice by regions. One object serves one thread.
class RegionChoice {
 public:
  /// Gives `child` the parent's communities in each region where those are better at `resolution`,
  /// and numbers its labels without gaps. Returns the change in (f1, f2) from the parent to the new
  /// child.
  Terms operator()(const Problem& problem, double resolution, const Labels& parent, Labels& child,
                   Helpers helpers = {}) {
    const Node first_of_child = count_of(parent, helpers);
    const Node count = first_of_child + compact_labels(child, numbers_, helpers);
    regions_.reset(count);
    communities_.assign(count, {});
    helpers.for_nodes(problem.node_count(), Helpers::kLightRange, [&](Node node) {
      regions_.unite_shared(parent[node], first_of_child + child[node]);
    });
    helpers.parallel_for(2, [&](std::size_t half) {
      half == 0 ? problem.null.contract(parent.data(), first_of_child, of_parent_)
                : problem.null.contract(child.data(), count - first_of_child, of_child_);
    });
    const CommunityTerm of_both[] = {problem.term.contracted(parent, first_of_child),
                                     problem.term.contracted(child, count - first_of_child)};
    region_of_.resize(count);
    for (Node community = 0; community < count; ++community) {
      region_of_[community] = regions_.find(community);
      Community& region = communities_[region_of_[community]];
      region.null_change += community < first_of_child
                                ? -of_parent_.within(community)
                                : of_child_.within(community - first_of_child);
      region.term_change += community < first_of_child
                                ? -problem.term.cost(of_both[0].row(community))
                                : problem.term.cost(of_both[1].row(community - first_of_child));
      ++region.region_size;
    }
    node_changes_.resize_unset(problem.node_count());
    helpers.for_nodes(problem.node_count(), kWindow, [&](Node node) {
      // A region of two communities is one that both partitions have, so nothing changes there.
      node_changes_[node] =
          communities_[region_of_[parent[node]]].region_size > 2
              ? weight_leaving(problem, child, node) - weight_leaving(problem, parent, node)
              : 0;
    });
    cut_changes_.assign(first_of_child, 0);
    for (Node node = 0; node < problem.node_count(); ++node) {
      if (node_changes_[node] != 0) {
        cut_changes_[region_of_[parent[node]]] += node_changes_[node];
      }
    }
    problem.split.add_up(cut_changes_);

    Terms change;
    std::vector<bool> takes_child(first_of_child);
    for (Node region = 0; region < first_of_child; ++region) {
      const Community& changes = communities_[region];
      const Terms plain{cut_changes_[region] / 2 / problem.total_weight,
                        changes.null_change / problem.total_weight / problem.total_weight};
      const auto [intra, inter] =
          problem.term ? problem.with_term(plain, changes.term_change) : plain;
      takes_child[region] = intra + (resolution * inter) <= 0;
      if (takes_child[region]) {
        change = {change.intra + intra, change.inter + inter};
      }
    }
    helpers.generate(child, child.size(), [&](std::size_t node) {
      return takes_child[region_of_[parent[node]]] ? first_of_child + child[node] : parent[node];
    });
    compact_labels(child, numbers_, helpers);
    return change;
  }

  /// The same as a step of a search, whose work is counted.
  void operator()(const Problem& problem, double resolution, const Labels& parent, Labels& child,
                  Effort& effort) {
    effort.step("choice by regions", [&] {
      (*this)(problem, resolution, parent, child, effort.helpers());
      effort.count_scan(problem);
    });
  }

 private:
  /// The totals of a region, kept at its lowest community. The parent's communities are numbered by
  /// their labels, and the child's come after them.
  struct Community {
    Node region_size = 0;
    double null_change = 0;
    double term_change = 0;
  };

  NullModel of_parent_;
  NullModel of_child_;
  DisjointSets regions_;
  Buffer<Community> communities_;
  /// The change in the weight that is cut at each node, and its sum in each region.
  Buffer<double> node_changes_;
  Buffer<double> cut_changes_;
  Buffer<Node> region_of_;
  Buffer<Node> numbers_;
};

}  // namespace mocd
