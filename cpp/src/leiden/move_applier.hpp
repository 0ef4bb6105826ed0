#pragma once

// The second half of a visit to a node: carrying out its proposal. This is the only code of a round
// that changes labels and community totals, and only one thread runs it.
//
// In a sequential round a proposal is applied at once. In a batched round, earlier moves of the
// same batch may have changed the totals since the proposal was made. Its null cost is therefore
// computed again, and its limits are checked again. The edge weights in its gain are not, so a move
// can lose a little if a neighbour in the same batch moved first, or if its target was emptied and
// its label used again. The second check also uses the annealed threshold for a move into an empty
// community.

#include <algorithm>
#include <cassert>
#include <cstddef>
#include <vector>

#include "round_state.hpp"

namespace mocd {

template <bool Weighted, NullModel::Kind Kind>
class MoveApplier {
 public:
  explicit MoveApplier(const RoundState& state) : state_(state) {}

  /// For a proposal made from the current labels. Neighbours are notified at once.
  [[gnu::always_inline]] void apply_now(const Proposal& proposal) {
    if (Move move{}; apply(proposal, move)) {
      notify_neighbours<false>(move);
    }
  }

  /// For a proposal of a batch, whose `gain` holds only the change in edge weight inside. If the
  /// move no longer passes, the node stays and is visited again in the next round. Neighbours are
  /// not notified until `notify_pending`.
  void apply_from_batch(Proposal proposal) {
    const Node own = state_.labels[proposal.node];
    proposal.gain -= state_.null_cost_change<Kind>(proposal);
    if (proposal.label != own && (proposal.gain <= proposal.threshold || !is_allowed(proposal))) {
      state_.active.gain_estimate(proposal.node) = ActiveNodes::kUnknownGain;
      proposal.label = own;
    }
    if (Move move{}; apply(proposal, move)) {
      pending_.push_back(move);
    }
  }

  /// Notifies the neighbours of the moves of the last batch. It reads the labels and changes none.
  void notify_pending() {
    constexpr std::size_t kPrefetchDistance = 4;
    for (std::size_t index = 0; index < pending_.size(); ++index) {
      const std::size_t ahead = std::min(index + kPrefetchDistance, pending_.size() - 1);
      state_.problem.prefetch_neighbours(pending_[ahead].node);
      notify_neighbours<true>(pending_[index]);
    }
    pending_.clear();
  }

  void discard_pending() { pending_.clear(); }

  /// The sum of the gains of all moves made, in units of edge weight.
  [[nodiscard]] double gain() const { return gain_; }

 private:
  /// Returns whether the node changed its community, and then describes that in `move`.
  [[gnu::always_inline]] bool apply(const Proposal& proposal, Move& move) {
    const Problem& problem = state_.problem;
    CommunityTotals& totals = state_.totals;
    const Node node = proposal.node;
    const Node source = state_.labels[node];
    const bool stays = proposal.label == source;
    // A move under annealing may be a loss, so the node gets a visit in which it can go back.
    state_.active.enqueue_if(node, stays || state_.acceptance.annealed());
    // A node that is alone has nothing to gain from an empty community.
    if (stays || (proposal.label == kNoLabel && totals.size(source) == problem.size(node))) {
      return false;
    }
    assert(is_allowed(proposal));
    const Node target = proposal.label == kNoLabel ? totals.unused_label() : proposal.label;
    totals.leave(problem, node, source);
    totals.join(problem, node, target);
    state_.labels[node] = target;
    state_.moved[node] = 1;
    gain_ += proposal.gain;
    move = {node, source, target};
    return true;
  }

  template <bool DuringBatch>
  void notify_neighbours(Move move) {
    state_.active.notify_neighbours<Weighted, DuringBatch>(state_.problem, state_.labels, move,
                                                           state_.acceptance.annealed());
    // An arc costs about half as much here as in a visit.
    state_.effort.count_visits(0, state_.problem.degree(move.node) / 2);
  }

  /// Whether the target community still exists, and the move keeps the limits and the fixed nodes.
  [[nodiscard]] bool is_allowed(const Proposal& proposal) const {
    const Problem& problem = state_.problem;
    const CommunityTotals& totals = state_.totals;
    const auto [node, label] = std::pair(proposal.node, proposal.label);
    if (state_.unconstrained) {
      return label == kNoLabel || totals.size(label) > 0;
    }
    return totals.may_leave(problem, state_.limits, node, state_.labels[node]) &&
           (label == kNoLabel ? totals.may_start_community(problem, state_.limits, node)
                              : totals.may_join(problem, state_.limits, node, label));
  }

  const RoundState& state_;
  std::vector<Move> pending_;
  double gain_ = 0;
};

}  // namespace mocd
