#pragma once

// Finds the best move of one node.
//
// Let w(v, C) be the weight of the edges between node v and community C, and null_cost(v, C) be γ
// times the weight that the null model expects there (see `CommunityTotals`). Then
//
//     affinity(v, C) = w(v, C) − null_cost(v, C)
//
// and moving v from community A to B gains affinity(v, B) − affinity(v, A without v). An empty
// community has affinity 0. Gains are in units of edge weight: dividing one by the graph's total
// weight gives the change in Q(γ). This is the gain of Louvain and Leiden, for any null model.
//
// Nothing is changed here except the calling thread's own scratch space, so many threads can look
// for moves at once.

#include <limits>
#include <utility>
#include <vector>

#include "mocd/leiden/annealing.hpp"
#include "mocd/leiden/neighbourhood.hpp"
#include "mocd/quality/community_totals.hpp"

namespace mocd {

struct ScoredMove {
  Node label;
  double gain;
};

/// Each method returns the best community other than the node's own, and the gain of moving there.
/// The label `kNoLabel` stands for an empty community.
///
/// Methods with a `min_gain` may stop early if they can tell that no move reaches it. They then
/// return `kNoLabel` with an upper bound on the gain, which is below `min_gain`.
template <bool Weighted, NullModel::Kind Kind>
struct BestMove {
  static constexpr double kInfinity = std::numeric_limits<double>::infinity();

  const Problem& problem;
  const CommunityTotals& totals;
  const Node* labels;
  /// γ divided by the graph's total weight.
  double scale;
  Neighbourhood& nearby;

  /// The best move in a problem without limits, fixed nodes or negative weights. It is fastest for
  /// a node whose neighbours are mostly in its own community, because it can then stop early.
  [[nodiscard, gnu::always_inline]] ScoredMove unconstrained(Node node, double min_gain) const {
    const auto null_cost = totals.null_cost<Kind>(problem, node, scale);
    const auto [own_affinity, gain_bound] = gather(node, null_cost);
    if (gain_bound < min_gain) {
      return {kNoLabel, gain_bound};
    }
    const Neighbourhood::Choice best = nearby.best<Weighted>(kNoLabel, null_cost);
    return {best.label, best.affinity - own_affinity};
  }

  /// An equally good move, found faster for a node that has many neighbours in other communities.
  [[nodiscard, gnu::always_inline]] ScoredMove unconstrained_at_border(Node node) const {
    const auto null_cost = totals.null_cost<Kind>(problem, node, scale);
    const auto [best, inside] = nearby.weigh_all<Weighted>(problem, node, labels, null_cost);
    return {best.label, best.affinity - (inside - null_cost.to_rest_of(labels[node]))};
  }

  /// The best move in any problem. It considers only moves that keep the limits and keep fixed
  /// nodes apart, and returns a gain of −∞ if there is none. `attractors` are communities that are
  /// worth trying without an edge to them, which happens under negative weights.
  [[nodiscard, gnu::noinline]] ScoredMove constrained(Node node, double min_gain,
                                                      const Limits& limits,
                                                      const std::vector<Node>& attractors) const {
    const Node own = labels[node];
    if (!totals.may_leave(problem, limits, node, own)) {
      return {kNoLabel, -kInfinity};
    }
    const auto null_cost = totals.null_cost<Kind>(problem, node, scale);
    const auto [own_affinity, gain_bound] = gather(node, null_cost);
    // The null cost of an attractor or under a term can be negative. The bound then does not hold.
    if (gain_bound < min_gain && attractors.empty() && Kind != NullModel::Kind::kAnyWithTerm) {
      return {kNoLabel, gain_bound};
    }
    const auto allowed = [&](Node label) {
      return label != own && totals.may_join(problem, limits, node, label);
    };
    const Neighbourhood::Choice best =
        nearby.best_of_any_sign<Weighted>(null_cost, allowed, attractors);
    const bool alone = totals.size(own) == problem.size(node);
    // An empty community beats any of negative affinity, but the limits may not allow a new one.
    if (best.affinity > 0 || !(alone || totals.may_start_community(problem, limits, node))) {
      return {best.label, best.affinity - own_affinity};
    }
    return {kNoLabel, -own_affinity};
  }

  /// Collects the neighbours in other communities into `nearby`. Returns the node's affinity to its
  /// own community, and an upper bound on the gain of any move: the gain if all its other edges led
  /// to one community with no null cost. For most nodes even that is negative.
  template <class NullCost>
  [[nodiscard, gnu::always_inline]] std::pair<double, double> gather(
      Node node, const NullCost& null_cost) const {
    const Node own = labels[node];
    const double inside =
        nearby.gather<Weighted>(problem, node, labels, [own](Node label) { return label != own; });
    const double own_affinity = inside - null_cost.to_rest_of(own);
    const double all = Weighted ? problem.strength(node) : problem.degree(node);
    return {own_affinity, (all * (1 + kRoundingShare)) - inside - own_affinity};
  }
};

}  // namespace mocd
