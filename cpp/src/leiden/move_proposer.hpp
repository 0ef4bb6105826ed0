#pragma once

// A visit to a node decides what it should do, and the round then does it. The outcome is one of
// three.
//
//   - It moves, if the gain of its best move is above its threshold (annealing.hpp).
//   - It stays, and remains active. This happens only under annealing, when
//     another draw of the threshold could accept a move.
//   - It stays, and is inactive until a neighbour's move raises its gain estimate.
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
// The labels and the community totals are only read here, and the only shared value that is written
// is the visited node's own gain estimate. So threads can visit different nodes at once.

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <utility>
#include <vector>

#include "mocd/graph/meeting_searches.hpp"
#include "mocd/leiden/active_nodes.hpp"
#include "mocd/leiden/local_moving.hpp"
#include "mocd/leiden/neighbourhood.hpp"

namespace mocd {

/// What a node wants to do after a visit.
struct Proposal {
  /// The target is `kNoLabel` for an empty community.
  Move move;
  double gain;
  /// The move is made only if its gain is above this.
  double threshold;
};

/// The state of a round. It refers to the arrays of `LocalMoving`, which outlive the round.
struct RoundState {
  const Problem& problem;
  const Limits& limits;
  AcceptanceRule acceptance;
  /// γ divided by the graph's total weight.
  double scale;
  /// Under negative weights, the communities that a node may gain from joining although it has no
  /// edge to them. Otherwise empty.
  const std::vector<Node>& attractors;
  Effort& effort;
  CommunityTotals& totals;
  ActiveNodes& active;
  Node* labels;
  /// Set to 1 for each node that moves.
  std::uint8_t* moved;
  /// Whether the round is annealed and synchronous; see `AcceptanceRule::is_open`.
  bool is_one_way;
  bool keeps_connected;

  /// Whether every move is allowed, and the faster search for the best one applies.
  bool unconstrained = problem.null.kind != NullModel::Kind::kChannels &&
                       problem.is_unsigned_and_free() && !limits.any() && !problem.term;

  /// Whether the move's target still exists, and the move keeps the limits and the fixed nodes.
  [[nodiscard]] bool allows(Move move) const {
    return totals.may_leave(problem, limits, move.node, move.source) &&
           (move.target == kNoLabel ? totals.may_start_community(problem, limits, move.node)
                                    : totals.may_join(problem, limits, move.node, move.target));
  }

  /// Whether the node's neighbours in its community would be disconnected without it.
  [[nodiscard, gnu::noinline]] bool holds_together(Node node, Offset& work) const {
    const auto for_each_fellow = [&](Node member, const auto& visit) {
      work += problem.degree(member);
      for (const Node other : problem.neighbours_of(member)) {
        if (labels[other] == labels[node] && other != node) {
          visit(other);
        }
      }
    };
    auto& searches = effort.scheduler().thread_scratch<MeetingSearches>();
    searches.reset(problem.node_count());
    for_each_fellow(node, [&](Node other) { searches.add_seed(other); });
    bool falls_apart = false;
    searches.run(for_each_fellow, [&](Node, Node) { falls_apart = true; });
    return falls_apart;
  }

  /// Changes the label and the totals, while no other thread does. Returns the move as it was made.
  [[nodiscard, gnu::always_inline]] Move make(Move move) const {
    move.target = move.target == kNoLabel ? totals.unused_label() : move.target;
    totals.move(problem, move.node, move.source, move.target);
    labels[move.node] = move.target;
    return move;
  }
};

/// Visits nodes in one round. One object serves one thread.
template <bool Weighted, NullModel::Kind Kind>
class MoveProposer {
 public:
  explicit MoveProposer(const RoundState& state) : state_(state) {}

  /// Visits a node. If it wants to move, this writes its proposal and returns true.
  [[gnu::always_inline]] bool propose(Node node, Proposal& proposal) {
    const AcceptanceRule& acceptance = state_.acceptance;
    ActiveNodes& active = state_.active;
    const auto [max_loss, threshold] = acceptance.draw(node);
    // The estimate includes `max_loss`. If it shows that no move passes this round's threshold, the
    // node's edges need not be read.
    if (acceptance.annealed() && active.gain_estimate(node) <= max_loss + threshold) {
      return false;
    }

    const auto [label, gain] = best_move(node, -max_loss);
    const Node own = state_.labels[node];
    const bool must_wait = state_.is_one_way && label != kNoLabel && gain <= max_loss &&
                           !acceptance.is_open(own, label);
    if (gain > threshold && !must_wait) {
      // Annealing may accept a loss to move a node into a neighbouring community, but not into an
      // empty one. A node that is alone has nothing to gain from that.
      const bool may_lose = acceptance.annealed() && label != kNoLabel;
      const double least_gain = may_lose ? threshold : acceptance.tolerance(node);
      if (gain > least_gain && (label != kNoLabel || totals_.size(own) > problem_.size(node)) &&
          !(state_.keeps_connected && state_.holds_together(node, work_))) {
        proposal = {{node, own, label}, gain, least_gain};
        // After a move that gains, no further one does. After one that loses, going back gains.
        active.set_gain_estimate(node, max_loss - std::min(gain, 0.0));
        return true;
      }
    }
    const double estimate = std::isinf(gain) ? 0 : gain + max_loss;
    const bool may_pass_later = label != kNoLabel && acceptance.annealed();
    active.set_gain_estimate(node, may_pass_later ? estimate : std::min(estimate, 0.0));
    return false;
  }

  /// The work of the visits so far, as `Effort` counts it.
  [[nodiscard]] Offset work() const { return work_; }

 private:
  /// The best community other than the node's own, and the gain of moving there. `kNoLabel` stands
  /// for an empty community. If it is plain that no move reaches `min_gain`, the result may be
  /// `kNoLabel` with an upper bound on the gain, which is below `min_gain`.
  [[gnu::always_inline]] std::pair<Node, double> best_move(Node node, double min_gain) {
    work_ += Effort::of_visits(1, problem_.degree(node));
    if (Kind == NullModel::Kind::kAnyWithTerm || !state_.unconstrained) {
      return best_allowed_move(node, min_gain);
    }
    const auto null_cost = totals_.null_cost<Kind>(problem_, node, scale_);
    // Both ways find a best move. The first is faster at the border of a community, where most
    // nodes of a contracted graph lie, and most of those that are visited a second time.
    if (!problem_.sizes.empty() || state_.active.has_estimate(node)) {
      const auto [best, inside] = nearby_.weigh_all<Weighted>(problem_, node, labels_, null_cost);
      return {best.label, best.affinity - (inside - null_cost.to_rest_of(labels_[node]))};
    }
    const auto [own_affinity, gain_bound] = gather(node, null_cost);
    if (gain_bound < min_gain) {
      return {kNoLabel, gain_bound};
    }
    const Neighbourhood::Choice best = nearby_.best<Weighted>(null_cost);
    return {best.label, best.affinity - own_affinity};
  }

  /// The same under limits, fixed nodes, negative weights or a term. The gain is −∞ if no move is
  /// allowed.
  [[nodiscard, gnu::noinline]] std::pair<Node, double> best_allowed_move(Node node,
                                                                         double min_gain) const {
    const Limits& limits = state_.limits;
    const Node own = labels_[node];
    if (!totals_.may_leave(problem_, limits, node, own)) {
      return {kNoLabel, -HUGE_VAL};
    }
    const auto null_cost = totals_.null_cost<Kind>(problem_, node, scale_);
    const auto [own_affinity, gain_bound] = gather(node, null_cost);
    // The null cost of an attractor or under a term can be negative. The bound then does not hold.
    if (gain_bound < min_gain && state_.attractors.empty() &&
        Kind != NullModel::Kind::kAnyWithTerm) {
      return {kNoLabel, gain_bound};
    }
    const auto allowed = [&](Node label) {
      return label != own && totals_.may_join(problem_, limits, node, label);
    };
    const Neighbourhood::Choice best =
        nearby_.best_of_any_sign<Weighted>(null_cost, allowed, state_.attractors);
    const bool alone = totals_.size(own) == problem_.size(node);
    // An empty community beats any of negative affinity, but the limits may not allow a new one.
    if (best.affinity > 0 || !(alone || totals_.may_start_community(problem_, limits, node))) {
      return {best.label, best.affinity - own_affinity};
    }
    return {kNoLabel, -own_affinity};
  }

  /// Collects the neighbours in other communities into `nearby_`. Returns the node's affinity to
  /// its own community, and an upper bound on the gain of any move: the gain if all its other edges
  /// led to one community with no null cost. For most nodes even that is negative.
  template <class NullCost>
  [[nodiscard, gnu::always_inline]] std::pair<double, double> gather(
      Node node, const NullCost& null_cost) const {
    const Node own = labels_[node];
    const double inside = nearby_.gather<Weighted>(problem_, node, labels_,
                                                   [own](Node label) { return label != own; });
    const double own_affinity = inside - null_cost.to_rest_of(own);
    const double all = Weighted ? problem_.strength(node) : problem_.degree(node);
    return {own_affinity, (all * (1 + kRoundingShare)) - inside - own_affinity};
  }

  const RoundState& state_;
  /// Copies of what each visit reads, which the compiler can keep in registers.
  const Problem& problem_ = state_.problem;
  const CommunityTotals& totals_ = state_.totals;
  const Node* labels_ = state_.labels;
  double scale_ = state_.scale;
  Neighbourhood& nearby_ = state_.effort.scheduler().thread_scratch<Neighbourhood>();
  Offset work_ = 0;
};

}  // namespace mocd
