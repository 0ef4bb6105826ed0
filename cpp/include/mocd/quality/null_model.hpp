#pragma once

// The null model says how much weight a community would hold by chance. For every supported quality
// function, that weight times the graph's total weight has the form
//
//     Σ over channels of factor · (Σ over its nodes of out) · (Σ over its nodes of in)
//
// A *channel* is one such product, and `out` and `in` are the *amounts* that a node has in it.
// Modularity has one channel, whose amounts are the out- and in-strengths; on an undirected graph
// both are half of the strength. The Potts model has one channel, whose amounts are the nodes'
// sizes. With layers or negative weights, each sign of each layer is a channel, and the factor of a
// negative sign is negative. Amounts add up under contraction, so a contracted graph has the same
// null model.

#include <cmath>
#include <cstddef>
#include <cstdint>
#include <vector>

#include "mocd/graph/labels.hpp"

namespace mocd {

struct NullModel {
  /// The form of the model. The Leiden kernel is compiled once for each.
  enum class Kind : std::uint8_t {
    /// One channel, with a factor of 1, in which `out` serves for `in` too.
    kSquare,
    /// One channel, with a factor of 1 and separate `out` and `in`.
    kProduct,
    /// Any number of channels.
    kChannels,
    /// No model has this kind. It names the kernel for a problem with a `CommunityTerm`, which
    /// looks up the model's kind as it runs.
    kAnyWithTerm,
  };

  struct Amount {
    std::uint32_t channel;
    double out;
    double in;
  };
  /// The amounts of a node or a community, by rising channel.
  using Amounts = std::vector<Amount>;

  Kind kind = Kind::kSquare;
  std::vector<double> factors{1};
  /// With one channel, the amounts of each node.
  Buffer<double> out;
  Buffer<double> in;
  /// With `kChannels`, each node's amounts that are not 0, from its start to the next node's.
  Buffer<Offset> starts;
  Buffer<Amount> amounts;

  [[nodiscard]] std::size_t node_count() const {
    return kind == Kind::kChannels ? starts.size() - 1 : out.size();
  }

  /// The only amount of a node, where there is one channel.
  [[nodiscard]] Amount amount(Node node) const {
    return {0, out[node], kind == Kind::kSquare ? out[node] : in[node]};
  }
  /// The amounts of a node, where the kind is `kChannels`.
  [[nodiscard]] Span<Amount> channels_of(Node node) const {
    return {amounts.data() + starts[node], amounts.data() + starts[node + 1]};
  }
  /// A copy of a node's amounts, for any kind.
  [[nodiscard]] Amounts amounts_of(Node node) const;

  /// The weight that the model expects inside a node, or inside a group that has become one.
  [[nodiscard]] double within(Node node) const;
  /// The weight that is expected between a node and all nodes together, with every channel counted
  /// as positive. The amounts of a single channel add up to `total_weight`, and those of each of
  /// several channels to 1.
  [[nodiscard]] double magnitude(Node node, double total_weight) const {
    if (kind != Kind::kChannels) {
      return out[node] + amount(node).in;
    }
    double sum = 0;
    for (const Amount& own : channels_of(node)) {
      sum += std::abs(factors[own.channel]) * (own.out + own.in);
    }
    return sum / total_weight;
  }
  /// What `within` gains when two communities with these amounts merge.
  [[nodiscard]] double between(const Amounts& one, const Amounts& other) const;
  static Amounts joined(const Amounts& one, const Amounts& other);

  /// Adds up the amounts that a node has in one channel, in their order, and sorts its channels.
  void merge_channels();

  /// Makes each group one node. The storage of `contracted` is reused. O(n + group_count).
  template <class Label>
  void contract(const Label* groups, std::size_t group_count, NullModel& contracted) const;

  /// The sum of `within` over the communities.
  template <class Label>
  [[nodiscard]] double total(const Label* labels, std::size_t label_count) const;

  /// The model of the given nodes, in their order.
  [[nodiscard]] NullModel of_nodes(Span<Node> nodes, Helpers helpers = {}) const;
};

}  // namespace mocd
