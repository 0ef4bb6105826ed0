#pragma once

#include <cstdint>

#include "mocd/graph/graph.hpp"
#include "mocd/parallel/helpers.hpp"

namespace mocd {

/// The community of each node. Every label is under the number of nodes.
using Labels = Buffer<Node>;

/// A set of nodes or labels, as one byte for each: 1 for a member, and otherwise 0.
using Marks = Buffer<std::uint8_t>;

inline constexpr Node kNoLabel = static_cast<Node>(-1);

/// ⌈log2(label_count)⌉, and at least 1.
constexpr unsigned bits_for(std::uint64_t label_count) {
  unsigned bits = 1;
  while ((std::uint64_t{1} << bits) < label_count) {
    ++bits;
  }
  return bits;
}

/// The highest label plus 1, which is the number of communities if no label is skipped.
Node count_of(const Labels& labels, Helpers helpers = {});

inline void assign_singletons(Labels& labels, Node node_count, Helpers helpers = {}) {
  helpers.generate(labels, node_count, [](std::size_t node) { return node; });
}

inline Labels singletons(Node node_count, Helpers helpers = {}) {
  Labels labels;
  assign_singletons(labels, node_count, helpers);
  return labels;
}

/// Renumbers labels from 0 without gaps, in the same order, and returns their number.
/// It takes time and scratch space in proportion to the largest label too.
Node compact_labels(Labels& labels, Buffer<Node>& scratch, Helpers helpers = {});
inline Node compact_labels(Labels& labels, Helpers helpers = {}) {
  Buffer<Node> scratch;
  return compact_labels(labels, scratch, helpers);
}

/// Renumbers any labels from 0 in the order of their first nodes, and returns their number.
Node number_by_first_node(Labels& labels);

/// Renumbers labels 0..count-1 by falling size, ties by first node.
void number_by_size(Labels& labels, Node count);

/// Makes each connected piece of a community a community, numbered by first node, and returns
/// their number. That keeps f1 and cannot raise f2. The labels given may be any under 2^31.
/// About O(n + m).
Node split_into_components(const Graph& graph, Labels& labels, Helpers helpers = {});

/// A hash of labels 0..count-1 that does not depend on how the communities are numbered.
std::uint64_t fingerprint_of(const Labels& labels, Node count);
inline constexpr std::uint64_t kUndividedFingerprint = 0;

/// The values of the given nodes, in their order. It is empty if `values` is.
template <class Value>
Buffer<Value> picked(const Buffer<Value>& values, Span<Node> nodes, Helpers helpers = {}) {
  Buffer<Value> some;
  helpers.generate(some, values.empty() ? 0 : nodes.size(),
                   [all = values.data(), nodes](std::size_t place) { return all[nodes[place]]; });
  return some;
}

/// For each label under `count`, the sum of `value_of(node)` over its nodes.
template <class ValueOf>
auto sum_by_label(const Labels& labels, std::size_t count, const ValueOf& value_of) {
  Buffer<decltype(value_of(Node{}))> sums(count);
  for (Node node = 0, end = static_cast<Node>(labels.size()); node < end; ++node) {
    sums[labels[node]] += value_of(node);
  }
  return sums;
}

/// The number of nodes with each label under `count`.
inline Buffer<Node> sizes_of(const Labels& labels, std::size_t count) {
  return sum_by_label(labels, count, [](Node /*node*/) { return Node{1}; });
}

/// For each label under `count`, its first node, or `kNoLabel` if it has none.
Buffer<Node> first_nodes(const Labels& labels, Node count);

/// The weight of the node's edges to other communities.
inline double weight_leaving(const Graph& graph, const Labels& labels, Node node) {
  const Node own = labels[node];
  if (graph.weighted()) {
    return graph.with_weights<true>([&](const auto& weight_of) {
      double weight = 0;
      for (Offset arc = graph.offsets[node], end = graph.offsets[node + 1]; arc < end; ++arc) {
        weight += weight_of(arc) * static_cast<int>(labels[graph.neighbours[arc]] != own);
      }
      return weight;
    });
  }
  Node edges = 0;
  for (Offset arc = graph.offsets[node], end = graph.offsets[node + 1]; arc < end; ++arc) {
    edges += labels[graph.neighbours[arc]] != own ? 1 : 0;
  }
  return edges;
}

}  // namespace mocd
