#include "mocd/partition/components.hpp"

#include <algorithm>
#include <array>
#include <cstddef>

#include "mocd/partition/disjoint_sets.hpp"

namespace mocd {
namespace {

/// Reads the graph once, in order. It lists many inner edges before it unites their ends, so that
/// neither loop branches on a label, which the processor could not predict.
Node split_by_unions(const Graph& graph, Labels& labels) {
  constexpr std::size_t kBatch = 4096;
  const Node* const neighbours = graph.neighbours.data();
  const Node* const label_of = labels.data();
  DisjointSets sets;
  sets.reset(graph.node_count());
  Buffer<std::array<Node, 2>> inner(2 * kBatch);
  for (Node node = 0; node < graph.node_count();) {
    std::size_t count = 0;
    for (; node < graph.node_count() && count < kBatch; ++node) {
      if (count + graph.degree(node) > inner.size()) {
        inner.resize(count + graph.degree(node));
      }
      const Node own = label_of[node];
      for (Offset arc = graph.offsets[node], end = graph.offsets[node + 1]; arc < end; ++arc) {
        const Node lower = std::min(neighbours[arc], node);
        inner[count] = {node, lower};
        count += static_cast<int>(label_of[lower] == own) & static_cast<int>(lower != node);
      }
    }
    for (std::size_t edge = 0; edge < count; ++edge) {
      sets.unite(inner[edge][0], inner[edge][1]);
    }
  }
  return sets.number(labels);
}

/// Breadth first, which in a dense community reaches all nodes long before it has seen all edges.
Node split_by_search(const Graph& graph, Labels& labels) {
  // The top bit marks a node that has its new label, and so equals no old one.
  constexpr Node kReached = Node{1} << 31;
  // A search ends once it has all nodes of its label. Labels that share a count end theirs later.
  const auto mask = static_cast<Node>((std::uint64_t{1} << bits_for(labels.size())) - 1);
  Buffer<Node> unreached(std::size_t{mask} + 1);
  for (const Node label : labels) {
    ++unreached[label & mask];
  }
  Buffer<Node> queue(labels.size() + 1);
  Node count = 0;
  for (Node start = 0; start < graph.node_count(); ++start) {
    // Searches jump about near `start`, where the processor sees no stream to read ahead.
    graph.prefetch_neighbours(std::min(start + (2 * kWindow), graph.node_count()));
    const Node old_label = labels[start];
    if (old_label >= kReached) {
      continue;
    }
    const Node new_label = count++ | kReached;
    const Node most = unreached[old_label & mask];
    labels[start] = new_label;
    queue[0] = start;
    Node tail = 1;
    for (Node head = 0; head < tail && tail < most; ++head) {
      graph.prefetch_neighbours(queue[std::min(head + 4, tail - 1)]);
      const Offset end = graph.offsets[queue[head] + 1];
      const Node first_new = tail;
      for (Offset arc = graph.offsets[queue[head]]; arc < end; ++arc) {
        // A branch here would be unpredictable. No neighbour is listed twice.
        queue[tail] = graph.neighbours[arc];
        tail += labels[graph.neighbours[arc]] == old_label ? 1 : 0;
      }
      for (Node added = first_new; added < tail; ++added) {
        labels[queue[added]] = new_label;
        prefetch(&graph.offsets[queue[added]]);
      }
    }
    unreached[old_label & mask] -= tail;
  }
  for (Node& label : labels) {
    label &= ~kReached;
  }
  return count;
}

}  // namespace

Node split_into_components(const Graph& graph, Labels& labels) {
  constexpr std::size_t kDenseDegree = 8;
  return graph.neighbours.size() < kDenseDegree * graph.node_count()
             ? split_by_unions(graph, labels)
             : split_by_search(graph, labels);
}

}  // namespace mocd
