#pragma once

// The quality that is maximised, and the problem that it is defined on. At resolution γ,
//
//     Q(γ) = 1 − f1 − γ·f2
//
// where f1 is the share of the edge weight that runs between communities, and f2 is the share that
// the null model expects inside them. With modularity's null model, Q(1) is Newman's modularity.
// With that of the Potts model, Q(γ) is a linear function of the constant Potts model's quality.

#include "mocd/graph/graph.hpp"
#include "mocd/graph/labels.hpp"
#include "mocd/parallel/helpers.hpp"
#include "mocd/quality/null_model.hpp"
#include "mocd/quality/point.hpp"

namespace mocd {

/// HP-MOCD's two objectives. Both are minimised, and together they give the quality at any
/// resolution. The names are the paper's: `intra` falls as the communities hold more weight inside.
struct Terms {
  /// f1: the share of the weight that runs between communities. With negative weights, it is 1 less
  /// the signed sum of the weights inside, as a share of the sum of all magnitudes.
  double intra = 0;
  /// f2: the share of the weight that the null model expects inside communities.
  double inter = 0;

  /// Q(γ)
  [[nodiscard]] double quality(double resolution = 1) const {
    return 1 - intra - (resolution * inter);
  }
  [[nodiscard]] Point point() const { return {intra, inter}; }
};

/// What is optimised: a graph, its null model, and the nodes that are fixed to a community.
/// A contraction or a part of a problem is a problem too.
struct Problem : Graph {
  NullModel null;
  /// How many of the caller's nodes each one stands for. Empty where all stand for one.
  Buffer<Node> sizes;
  /// The label that each node is fixed to, or `kNoLabel`. Empty where none is fixed. A search sees
  /// one node for each label (see `Arrangement`), and never puts two of them together.
  Buffer<Node> fixed;
  /// Each node's time slice, or empty. Only the caller's own problem has them.
  Buffer<Node> slices;
  /// Whether the null model is the Potts model's. Only the caller's own problem says so.
  bool is_potts = false;

  [[nodiscard]] Node size(Node node) const { return sizes.empty() ? 1 : sizes[node]; }
  [[nodiscard]] bool is_fixed(Node node) const { return !fixed.empty() && fixed[node] != kNoLabel; }
  /// Whether a node has no edge, not even a loop, and is not fixed either.
  [[nodiscard]] bool is_isolated(Node node) const { return strength(node) == 0 && !is_fixed(node); }
  /// Whether there are no negative weights and no fixed nodes. Any two communities may then merge,
  /// and the best partition at γ = 0 is that into connected components.
  [[nodiscard]] bool is_unsigned_and_free() const { return fixed.empty() && !is_signed(); }

  /// f1 in O(m), and f2 in O(n + label_count). A graph without weight has an f1 of 1, so that its
  /// modularity is 0 at any resolution.
  [[nodiscard]] double intra(const Labels& labels, Helpers helpers = {}) const;
  [[nodiscard]] Terms terms(const Labels& labels, Node label_count, Helpers helpers = {}) const;
  /// f2, of what `null` expects.
  [[nodiscard]] double share_of(double expected) const {
    return total_weight > 0 ? expected / (total_weight * total_weight) : expected;
  }

  /// Splits each community into its connected components, which keeps f1 and cannot raise f2. With
  /// negative weights a community need not be connected, and none is split. Numbers the communities
  /// by their first nodes, and returns their count. The labels may be any under 2^31.
  Node connect(Labels& labels, Helpers helpers = {}) const;

  /// The number of the caller's nodes in each community.
  [[nodiscard]] Buffer<Node> community_sizes(const Labels& labels, Node count) const;

  /// Where a community has several fixed nodes, all but the first get a community of their own.
  /// Returns whether that happened. The labels are under the number of nodes.
  bool separate_fixed(Labels& labels) const;
};

}  // namespace mocd
