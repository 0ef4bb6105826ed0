#pragma once

#include <vector>

#include "mocd/graph/labels.hpp"
#include "mocd/quality/problem.hpp"

namespace mocd {

/// The sums over one community from which every named objective follows, where the null model
/// has the strengths for amounts: see `require_modularity`.
struct Tally {
  Node size = 0;
  double out = 0;
  double in = 0;
  /// The weight of the edges that leave it.
  double cut = 0;
  /// Over its nodes, with k a node's strength and k_in the part inside: Σ k_in / k and Σ k_in².
  double inside_shares = 0;
  double inside_squares = 0;
};

using Tallies = std::vector<Tally>;

/// O(n + m). `labels` holds 0..count-1. Without `node_sums` it leaves those at 0.
void tally_communities(const Problem& graph, const Labels& labels, Node count, Tallies& tallies,
                       bool node_sums = true);

/// Moves a node, and keeps the sizes, strengths and cuts current in O(degree).
/// The sums over nodes go stale; see `Needs::kNodeSums`.
void move_and_tally(const Problem& graph, Node node, Node target, Labels& labels, Tallies& tallies);

}  // namespace mocd
