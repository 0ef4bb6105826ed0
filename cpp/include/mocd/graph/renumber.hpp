#pragma once

#include <numeric>
#include <vector>

#include "mocd/graph/graph.hpp"
#include "mocd/partition/packed_labels.hpp"

namespace mocd {

/// The same graph with its nodes in another order.
struct RenumberedGraph {
  Graph graph;
  /// The number in `graph` of each node of the original.
  Buffer<Node> position;
  /// The reverse: the original number of each node.
  Buffer<Node> original;

  /// A partition of the original, for `graph`. Throws `std::invalid_argument` if sizes differ.
  [[nodiscard]] Buffer<Node> from_callers_order(const PackedLabels<Node>& partition) const;
  [[nodiscard]] Buffer<double> to_callers_order(const Buffer<double>& values) const;
};

/// The given nodes and the edges among them, with the strengths and the totals of the whole graph.
/// `position(node)` is a node's place among them, or `kNoLabel`. Neighbours keep their order.
template <class Nodes, class Position>
Graph subgraph(const Graph& graph, const Nodes& nodes, const Position& position) {
  Offset most_arcs = 0;
  for (const Node node : nodes) {
    most_arcs += graph.degree(node);
  }
  Graph part;
  part.offsets.reserve(nodes.size() + 1);
  part.neighbours.reserve(most_arcs);
  part.weights.reserve(graph.weighted() ? most_arcs : 0);
  part.out_strengths.reserve(nodes.size());
  part.in_strengths.reserve(graph.directed() ? nodes.size() : 0);
  part.total_weight = graph.total_weight;
  part.effective_edges = graph.effective_edges;
  part.informative_edges = graph.informative_edges;
  for (const Node node : nodes) {
    for (Offset arc = graph.offsets[node]; arc < graph.offsets[node + 1]; ++arc) {
      if (const Node other = position(graph.neighbours[arc]); other != kNoLabel) {
        part.neighbours.push_back(other);
        if (graph.weighted()) {
          part.weights.push_back(graph.weights[arc]);
        }
      }
    }
    part.offsets.push_back(part.neighbours.size());
    part.out_strengths.push_back(graph.out_strengths[node]);
    if (graph.directed()) {
      part.in_strengths.push_back(graph.in_strengths[node]);
    }
  }
  return part;
}

/// Node i of the result is node `order[i]` of `graph`.
RenumberedGraph renumber(const Graph& graph, const Buffer<Node>& order);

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

}  // namespace mocd
