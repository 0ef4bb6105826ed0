#pragma once

// The measures of a whole front, and then those of one partition. Those that take a problem throw
// `std::invalid_argument` if the labels do not fit the graph.

#include <cstddef>
#include <vector>

#include "mocd/graph/rows.hpp"
#include "mocd/leiden/arrangement.hpp"
#include "mocd/measures/solution.hpp"
#include "mocd/parallel/run.hpp"

namespace mocd {

/// The window of stability reaches this far in ln γ, either way.
inline constexpr double kStabilityReach = 1;

/// Gives each solution its mean similarity with the best of `references` at γ', for ln γ' within
/// `kStabilityReach` of ln γ. γ is where that is highest, among those at which the solution is the
/// best of `solutions`. One that is nowhere the best has a neighbour's stability, times their
/// similarity. With no references, the solutions themselves are used.
/// It compares a few hundred pairs of partitions, in which the nodes have these `weights`.
void measure_stability(std::vector<Solution>& solutions, const std::vector<Solution>& references,
                       const Buffer<double>& weights, Run& run);

/// Whether a random graph with these degrees is expected to have fewer than one partition as
/// modular as some solution is, at its sizes.
///
/// Weights are no counts of independent events, so the test counts positive edges: all of them, the
/// heavier half, the heaviest quarter and so on. It leaves out the trees that hang off the graph,
/// which any partition can keep whole. Usually O(m); O(m) for each solution where the answer is no.
bool shows_structure(const Arrangement& searched, const std::vector<Solution>& solutions,
                     Scheduler& scheduler);

/// Strictly nested partitions, coarse to fine.
///
/// `scales` go from coarse to fine, and `scales[anchor]` is kept as it is: coarser scales gather
/// its communities, and finer ones divide them. Any community above `max_size` is divided further.
/// One that a level leaves whole is never divided again. Throws `std::invalid_argument` if the
/// scales do not fit the graph, or `max_size` is 0.
std::vector<Solution> nest_scales(const Problem& problem, const std::vector<Solution>& scales,
                                  std::size_t anchor, Node max_size, const RunOptions& options);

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
