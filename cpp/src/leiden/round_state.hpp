#pragma once

// What the steps of one round of local moving share.

#include <cstdint>
#include <vector>

#include "mocd/leiden/active_nodes.hpp"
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

  /// Whether every move is allowed, and the faster search for the best one applies.
  bool unconstrained = problem.null.kind != NullModel::Kind::kChannels &&
                       problem.is_unsigned_and_free() && !limits.any();

  /// Whether the move's target still exists, and the move keeps the limits and the fixed nodes.
  [[nodiscard]] bool allows(Move move) const {
    return totals.may_leave(problem, limits, move.node, move.source) &&
           (move.target == kNoLabel ? totals.may_start_community(problem, limits, move.node)
                                    : totals.may_join(problem, limits, move.node, move.target));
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

}  // namespace mocd
