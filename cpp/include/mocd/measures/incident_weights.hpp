#pragma once

// How the edges of each node divide among the communities of a partition. The tables of nodes and
// of communities are sums and ratios of these figures, so one pass over the edges serves them all.

#include <vector>

#include "mocd/graph/labels.hpp"
#include "mocd/graph/rows.hpp"

namespace mocd {

/// Sums over the edges at one node. An edge is *inside* if its other end is in the node's own
/// community. Loops are left out.
struct IncidentWeights {
  /// The positive weight inside and outside.
  double inside = 0;
  double outside = 0;
  /// The negative weight, as a negative number.
  double negative_inside = 0;
  double negative_outside = 0;
  /// The number of edges inside that are not negative.
  double edges_inside = 0;
  /// Σ (w_C / outside)² over the other communities C, where w_C is the positive weight to C. It is
  /// 1 if all edges that leave go to one community, and 0 if none leaves.
  double outside_concentration = 0;
};

/// The sums of each node, in O(n + m). `rows` has no direction, and `labels` has one label for each
/// of its nodes.
std::vector<IncidentWeights> incident_weights(const Rows& rows, const Labels& labels,
                                              Scheduler& scheduler);

}  // namespace mocd
