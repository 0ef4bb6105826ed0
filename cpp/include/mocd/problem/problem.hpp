#pragma once

#include "mocd/graph/graph.hpp"
#include "mocd/pareto/point.hpp"
#include "mocd/partition/labels.hpp"
#include "mocd/problem/null_model.hpp"
#include "mocd/runtime/workers.hpp"

namespace mocd {

/// HP-MOCD's two objectives, the halves of a partition's quality.
struct Terms {
  /// f1: the share of the weight that runs between communities. With signs, 1 less the share that
  /// the edges inside add up to.
  double intra = 0;
  /// f2: the share expected inside them by chance.
  double inter = 0;

  /// Q(γ)
  [[nodiscard]] double quality(double resolution = 1) const {
    return 1 - intra - (resolution * inter);
  }
  [[nodiscard]] Point point() const { return {intra, inter}; }
};

/// What is optimised: a graph, what chance expects of it, and which nodes may share a community.
/// A contraction or a part of a problem is a problem too.
struct Problem : Graph {
  NullModel null;
  /// How many of the caller's nodes each one stands for. Empty where all stand for one.
  Buffer<Node> sizes;
  /// The label that each node is fixed to, or `kNoLabel`. Empty where none is fixed. A search sees
  /// one node for each label (see `Arrangement`), and never puts two of them together.
  Buffer<Node> pins;
  /// Each node's time slice, or empty. Only the caller's own problem has them.
  Buffer<Node> slices;

  [[nodiscard]] Node size(Node node) const { return sizes.empty() ? 1 : sizes[node]; }
  [[nodiscard]] bool pinned(Node node) const { return !pins.empty() && pins[node] != kNoLabel; }
  /// Whether one community for each component is the best partition at γ = 0.
  [[nodiscard]] bool need_cut_nothing() const { return pins.empty() && !is_signed(); }

  /// f1 in O(m), and f2 in O(n + label_count). A graph without weight has an f1 of 1, so that its
  /// modularity is 0 at any resolution.
  [[nodiscard]] double intra(const Labels& labels, Workers* helpers = nullptr) const;
  [[nodiscard]] Terms terms(const Labels& labels, Node label_count,
                            Workers* helpers = nullptr) const;
  /// f2, of what `null` expects.
  [[nodiscard]] double share_of(double expected) const {
    return total_weight > 0 ? expected / (total_weight * total_weight) : expected;
  }

  /// Numbers the communities by first node, and returns their count. Without signs, each connected
  /// piece becomes one, which keeps f1 and cannot raise f2. The labels may be any under 2^31.
  Node connect(Labels& labels) const;

  /// In the caller's nodes.
  [[nodiscard]] Buffer<Node> community_sizes(const Labels& labels, Node count) const;

  /// Where a community has several pinned nodes, all but the first go off alone. Returns whether
  /// there was one. The labels are under the number of nodes.
  bool part_pins(Labels& labels) const;
};

}  // namespace mocd
