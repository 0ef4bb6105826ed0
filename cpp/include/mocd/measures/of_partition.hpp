#pragma once

// Measures of one partition, each with a source file of its own. Those that take a problem throw
// `std::invalid_argument` if the labels do not fit the graph.

#include <vector>

#include "mocd/graph/packed_labels.hpp"
#include "mocd/graph/rows.hpp"
#include "mocd/parallel/run.hpp"
#include "mocd/quality/problem.hpp"

namespace mocd {

/// The confidence of each node, from 0 to 1: the share of its weight that stays in its community,
/// times the share of that community that stays with it in fresh Leiden passes around `resolution`.
/// A negative edge counts as staying if it leaves. A fixed node, and one without edges, gets 1.
std::vector<double> confidence(const Problem& problem, const PackedLabels<Node>& partition,
                               double resolution, const RunOptions& options);

/// The robustness of each community, from 0 to 1: how well it survives a perturbation of the graph.
std::vector<double> robustness(const Problem& problem, const PackedLabels<Node>& partition,
                               double resolution, const RunOptions& options);

/// The other communities that nodes are linked to well beyond chance, by positive edges. They turn
/// the partition into a cover, in one pass over the edges. Returns a node and a label by turns.
std::vector<Node> further_memberships(const Problem& problem, const PackedLabels<Node>& partition,
                                      const RunOptions& options);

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
/// of its nodes. The tables of nodes and of communities are sums and ratios of these figures, so
/// one pass over the edges serves them all.
std::vector<IncidentWeights> incident_weights(const Rows& rows, const Labels& labels,
                                              Scheduler& scheduler);

}  // namespace mocd
