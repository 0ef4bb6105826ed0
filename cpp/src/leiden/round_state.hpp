#pragma once

// The state that the proposer and the applier of one round of local moving share. It refers to the
// arrays of `LocalMoving`, which outlive the round.

#include <cstdint>
#include <vector>

#include "mocd/leiden/local_moving.hpp"

namespace mocd {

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

  /// The change in the null-model term if the node made the proposed move, given the current
  /// community totals. The gain of the move is its change in edge weight inside, less this.
  template <NullModel::Kind Kind>
  [[nodiscard]] double null_cost_change(const Proposal& proposal) const {
    const auto null_cost = totals.null_cost<Kind>(problem, proposal.node, scale);
    return (proposal.label == kNoLabel ? 0 : null_cost(proposal.label)) -
           null_cost(labels[proposal.node]) + null_cost.of_itself;
  }
};

}  // namespace mocd
