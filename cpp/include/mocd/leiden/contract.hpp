#pragma once

// Contraction, which the Leiden paper calls aggregation: each group of nodes becomes one node. The
// edges between two groups become one edge with their total weight, and the edges inside a group
// are dropped. Strengths, sizes and the amounts of the null model are added up.
//
// Invariant: any partition of the contracted graph has the same f1 and f2 as the partition of the
// original nodes that it stands for.

#include "mocd/graph/members.hpp"
#include "mocd/parallel/scheduler.hpp"
#include "mocd/quality/problem.hpp"

namespace mocd {

/// Contracts `graph` by `groups`, whose labels are 0..group_count-1. The storage of `contracted` is
/// reused. If `representatives` is given, it gets the lowest node of each group. O(n + m).
void contract(const Problem& graph, const Labels& groups, Node group_count, Scheduler& scheduler,
              Problem& contracted, Buffer<Node>* representatives = nullptr);

/// One contraction, for a caller that has no memory to reuse.
inline Problem contraction_of(const Problem& graph, const Labels& groups, Node group_count,
                              Scheduler& scheduler) {
  Problem contracted;
  contract(graph, groups, group_count, scheduler, contracted);
  return contracted;
}

}  // namespace mocd
