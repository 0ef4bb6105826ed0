#pragma once

#include <algorithm>
#include <cstdint>
#include <numeric>
#include <vector>

#include "mocd/graph/graph.hpp"
#include "mocd/parallel/helpers.hpp"

namespace mocd {

/// The community of each node. Every label is under the number of nodes.
using Labels = Buffer<Node>;

/// One byte a node: 1 for yes.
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

/// The number of labels 0..count-1.
Node count_of(const Labels& labels, Helpers helpers = {});

inline void assign_singletons(Labels& labels, Node node_count, Helpers helpers = {}) {
  helpers.generate(labels, node_count, [](std::size_t node) { return node; });
}

inline Labels singletons(Node node_count) {
  Labels labels;
  assign_singletons(labels, node_count);
  return labels;
}

/// Renumbers labels from 0 without gaps, in the same order, and returns their number.
/// It takes time and scratch space in proportion to the largest label too.
Node compact_labels(Labels& labels, Buffer<Node>& scratch, Helpers helpers = {});

/// The same by first node, for any labels.
Node number_by_first_node(Labels& labels);

/// Renumbers labels 0..count-1 by falling size, ties by first node.
void number_by_size(Labels& labels, Node count);

/// A hash of labels 0..count-1 that does not depend on how the communities are numbered.
std::uint64_t fingerprint_of(const Labels& labels, Node count);
inline constexpr std::uint64_t kUndividedFingerprint = 0;

/// The values of the given nodes. No values give none.
template <class Value>
Buffer<Value> picked(const Buffer<Value>& values, const Node* first, const Node* last,
                     Helpers helpers = {}) {
  Buffer<Value> some;
  helpers.generate(some, values.empty() ? 0 : last - first,
                   [all = values.data(), first](std::size_t place) { return all[first[place]]; });
  return some;
}

/// A stable counting sort of all nodes, by a key under their number.
template <class Key>
void sort_by_key(Buffer<Node>& order, const Key& key) {
  Buffer<Node> next(order.size() + 1);
  for (const Node node : order) {
    ++next[key(node) + 1];
  }
  std::partial_sum(next.begin(), next.end(), next.begin());
  Buffer<Node> sorted(order.size());
  for (const Node node : order) {
    sorted[next[key(node)]++] = node;
  }
  order.swap(sorted);
}

/// The weight of the node's edges to other communities.
inline double weight_leaving(const Graph& graph, const Labels& labels, Node node) {
  const Node own = labels[node];
  const Offset end = graph.offsets[node + 1];
  if (graph.weighted()) {
    return graph.with_weights<true>([&](const auto& weight_of) {
      double weight = 0;
      for (Offset arc = graph.offsets[node]; arc < end; ++arc) {
        weight += weight_of(arc) * static_cast<int>(labels[graph.neighbours[arc]] != own);
      }
      return weight;
    });
  }
  Node edges = 0;
  for (Offset arc = graph.offsets[node]; arc < end; ++arc) {
    edges += labels[graph.neighbours[arc]] != own ? 1 : 0;
  }
  return edges;
}

}  // namespace mocd
