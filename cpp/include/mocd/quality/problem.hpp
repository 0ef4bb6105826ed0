#pragma once

// The quality that is maximised, and the problem that it is defined on. At resolution γ,
//
//     Q(γ) = 1 − f1 − γ·f2
//
// where f1 is the share of the edge weight that runs between communities, and f2 is the share that
// the null model expects inside them. With modularity's null model, Q(1) is Newman's modularity.
// With that of the Potts model, Q(γ) is a linear function of the constant Potts model's quality.

#include <type_traits>

#include "mocd/graph/labels.hpp"
#include "mocd/parallel/helpers.hpp"
#include "mocd/quality/community_term.hpp"
#include "mocd/quality/null_model.hpp"
#include "mocd/quality/pareto.hpp"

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
  /// A second objective, or none. With one, what is called the resolution is that term's weight.
  CommunityTerm term;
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
  [[nodiscard]] Terms terms(const Labels& labels, Node label_count, Helpers helpers = {}) const {
    const Terms plain{intra(labels, helpers), inter(labels, label_count)};
    return term ? with_term(plain, term.total(labels, label_count)) : plain;
  }
  /// Under a term: the two objectives that follow from f1, f2 and the term's cost, or their
  /// changes.
  [[nodiscard]] Terms with_term(Terms plain, double cost) const {
    return {plain.intra + (term.resolution * plain.inter), cost};
  }
  /// The γ of the null model, where the kernel works at this `resolution`.
  [[nodiscard]] double null_resolution(double resolution) const {
    return term ? term.resolution : resolution;
  }
  [[nodiscard]] double inter(const Labels& labels, Node label_count) const {
    return share_of(null.total(labels.data(), label_count));
  }
  /// Turns the weight that `null` expects inside communities into f2.
  [[nodiscard]] double share_of(double expected) const {
    return total_weight > 0 ? expected / (total_weight * total_weight) : expected;
  }

  /// Splits each community into its connected components, which keeps f1 and cannot raise f2. With
  /// negative weights a community need not be connected, and none is split. Numbers the communities
  /// by their first nodes, and returns their count. The labels may be any under 2^31.
  Node connect(Labels& labels, Helpers helpers = {}) const;

  /// The number of the caller's nodes in each community.
  [[nodiscard]] Buffer<Node> community_sizes(const Labels& labels, Node count) const {
    return sum_by_label(labels, count, [this](Node node) { return size(node); });
  }

  /// Where a community has several fixed nodes, all but the first get a community of their own.
  /// Returns whether that happened. The labels are under the number of nodes.
  bool separate_fixed(Labels& labels) const;
};

/// The given nodes, with the amounts and the totals of the whole problem, and as yet no rows.
Problem nodes_of(const Problem& whole, Span<Node> nodes, Helpers helpers = {});

/// The same with the edges among them. `position(node)` is a node's place among them, or
/// `kNoLabel`. Neighbours keep their order.
template <class Position>
Problem part_of(const Problem& whole, Span<Node> nodes, const Position& position) {
  Problem part = nodes_of(whole, nodes);
  for (const Node node : nodes) {
    for (Offset arc = whole.offsets[node]; arc < whole.offsets[node + 1]; ++arc) {
      if (const Node other = position(whole.neighbours[arc]); other != kNoLabel) {
        part.neighbours.push_back(other);
        if (whole.weighted()) {
          part.weights.push_back(whole.weight(arc));
        }
      }
    }
    part.offsets.push_back(part.neighbours.size());
  }
  return part;
}

/// The part that one community of `labels` forms. `nodes` are its members, in rising order.
Problem community_of(const Problem& whole, const Labels& labels, Span<Node> nodes);

template <NullModel::Kind Kind>
using KindConstant = std::integral_constant<NullModel::Kind, Kind>;

/// Returns `body(kind of null model)`. The kind is a constant, so `body` is compiled for each.
template <class Body>
auto with_null_kind(const NullModel& null, const Body& body) {
  using Kind = NullModel::Kind;
  if (null.kind == Kind::kChannels) {
    return body(KindConstant<Kind::kChannels>{});
  }
  return null.kind == Kind::kSquare ? body(KindConstant<Kind::kSquare>{})
                                    : body(KindConstant<Kind::kProduct>{});
}

/// Calls `body(weighted, kind of kernel)` in the same way.
template <class Body>
void with_kind(const Problem& problem, const Body& body) {
  const auto with_weights = [&](auto kind) {
    problem.weighted() ? body(std::true_type{}, kind) : body(std::false_type{}, kind);
  };
  problem.term ? with_weights(KindConstant<NullModel::Kind::kAnyWithTerm>{})
               : with_null_kind(problem.null, with_weights);
}

}  // namespace mocd
