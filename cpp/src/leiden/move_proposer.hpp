#pragma once

// A visit to a node decides what it should do, and the round then does it. The outcome is one of
// three.
//
//   - It moves, if the gain of its best move is above its threshold (annealing.hpp).
//   - It stays, and remains active. This happens only under annealing, when
//     another draw of the threshold could accept a move.
//   - It stays, and is inactive until a neighbour's move raises its gain estimate.
//
// The labels and the community totals are only read here, and the only shared value that is written
// is the visited node's own gain estimate. So threads can visit different nodes at once.

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <vector>

#include "mocd/graph/meeting_searches.hpp"
#include "mocd/leiden/active_nodes.hpp"
#include "mocd/leiden/best_move.hpp"
#include "mocd/leiden/local_moving.hpp"
#include "mocd/quality/community_totals.hpp"

namespace mocd {

/// What a node wants to do after a visit.
struct Proposal {
  /// The target is `kNoLabel` for an empty community.
  Move move;
  double gain;
  /// The move is made only if its gain is above this.
  double threshold;
};

/// The work that some visits took.
struct VisitCounts {
  std::size_t nodes = 0;
  Offset arcs = 0;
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
  [[nodiscard, gnu::noinline]] bool holds_together(Node node, VisitCounts& counts) const {
    const auto for_each_fellow = [&](Node member, const auto& visit) {
      counts.arcs += problem.degree(member);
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
    totals.leave(problem, move.node, move.source);
    totals.join(problem, move.node, move.target);
    labels[move.node] = move.target;
    return move;
  }
};

/// Visits nodes in one round. One object serves one thread.
template <bool Weighted, NullModel::Kind Kind>
class MoveProposer {
 public:
  explicit MoveProposer(const RoundState& state)
      : state_(state),
        best_{state.problem, state.totals, state.labels, state.scale,
              state.effort.scheduler().thread_scratch<Neighbourhood>()} {}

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
      if (gain > least_gain &&
          (label != kNoLabel || state_.totals.size(own) > state_.problem.size(node)) &&
          !(state_.keeps_connected && state_.holds_together(node, counts_))) {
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

  [[nodiscard]] const VisitCounts& counts() const { return counts_; }

 private:
  [[gnu::always_inline]] ScoredMove best_move(Node node, double min_gain) {
    ++counts_.nodes;
    counts_.arcs += state_.problem.degree(node);
    if (Kind == NullModel::Kind::kAnyWithTerm || !state_.unconstrained) {
      return best_.constrained(node, min_gain, state_.limits, state_.attractors);
    }
    // Both methods find a best move. Most nodes of a contracted graph lie at the border of their
    // community, and so do most nodes that are visited a second time.
    const bool contracted = !state_.problem.sizes.empty();
    return contracted || state_.active.has_estimate(node) ? best_.unconstrained_at_border(node)
                                                          : best_.unconstrained(node, min_gain);
  }

  const RoundState& state_;
  BestMove<Weighted, Kind> best_;
  VisitCounts counts_;
};

}  // namespace mocd
