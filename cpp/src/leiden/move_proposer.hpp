#pragma once

// The first half of a visit to a node: deciding what it should do. The outcome is one of three.
//
//   - It moves, if the gain of its best move is above its threshold (annealing.hpp).
//   - It stays, and is visited again in the next round. This happens only under annealing, when
//     another draw of the threshold could accept a move.
//   - It stays, and is not visited again unless a neighbour's move raises its gain estimate.
//
// The labels and the community totals are only read here, and the only shared value that is written
// is the visited node's own gain estimate. So threads can visit different nodes at once.

#include <algorithm>
#include <cmath>
#include <cstddef>

#include "mocd/leiden/best_move.hpp"
#include "round_state.hpp"

namespace mocd {

/// The work that some visits took, and how many of them proposed a move.
struct VisitCounts {
  std::size_t nodes = 0;
  Offset arcs = 0;
  std::size_t moves = 0;
};

/// One object serves one thread.
template <bool Weighted, NullModel::Kind Kind>
class MoveProposer {
 public:
  explicit MoveProposer(const RoundState& state)
      : state_(state),
        best_{state.problem, state.totals, state.labels, state.scale,
              state.effort.scheduler().thread_scratch<Neighbourhood>()} {
    best_.nearby.reserve(state.problem);
  }

  /// Writes the node's proposal. Returns false for the third outcome above, which needs none.
  [[gnu::always_inline]] bool propose(Node node, Proposal& proposal) {
    const AcceptanceRule& acceptance = state_.acceptance;
    const auto [max_loss, threshold] = acceptance.draw(node);
    proposal = {node, state_.labels[node], 0, threshold};
    double& gain_estimate = state_.active.gain_estimate(node);
    // The estimate includes `max_loss`. If it shows that no move passes this round's threshold, the
    // node's edges need not be read.
    if (acceptance.annealed() && gain_estimate <= max_loss + threshold) {
      return gain_estimate > 0;
    }

    const ScoredMove move = best_move(node, -max_loss, gain_estimate);
    // Annealing may accept a loss to move a node into a neighbouring community, but not into an
    // empty one.
    if (move.gain > (move.label == kNoLabel ? acceptance.tolerance(node) : threshold)) {
      proposal.label = move.label;
      proposal.gain = move.gain;
      // After a move that gains, no further one does. After one that loses, going back gains.
      gain_estimate = max_loss - std::min(move.gain, 0.0);
      ++counts_.moves;
      return true;
    }
    gain_estimate = std::isinf(move.gain) ? 0 : move.gain + max_loss;
    return move.label != kNoLabel && acceptance.annealed() && gain_estimate > 0;
  }

  [[nodiscard]] const VisitCounts& counts() const { return counts_; }

 private:
  [[gnu::always_inline]] ScoredMove best_move(Node node, double min_gain, double gain_estimate) {
    ++counts_.nodes;
    counts_.arcs += state_.problem.degree(node);
    if (!state_.unconstrained) {
      return best_.constrained(node, min_gain, state_.limits, state_.attractors);
    }
    // Both methods find a best move. Most nodes of a contracted graph lie at the border of their
    // community, and so do most nodes that are visited a second time.
    const bool contracted = !state_.problem.sizes.empty();
    return contracted || gain_estimate < ActiveNodes::kUnknownGain
               ? best_.unconstrained_at_border(node)
               : best_.unconstrained(node, min_gain);
  }

  const RoundState& state_;
  BestMove<Weighted, Kind> best_;
  VisitCounts counts_;
};

}  // namespace mocd
