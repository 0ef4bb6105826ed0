#pragma once

#include <cstddef>

#include "mocd/quality/problem.hpp"

namespace mocd {

/// Prefetching for a loop that visits a list of nodes and reads the labels of their neighbours.
/// That takes three dependent loads: the node's offset, its neighbours, and their labels. In a
/// large graph each would wait for memory. So the offset is prefetched 24 nodes early, the
/// neighbours 12 nodes early, and their labels 6 nodes early.
class ReadAhead {
 public:
  ReadAhead(const Problem& graph, Span<Node> nodes, const Node* labels)
      : graph_(graph), labels_(labels), nodes_(nodes.begin()) {
    if (graph.node_count() > kCachedNodes && nodes.size() > kFarthest) {
      end_ = nodes.size() - kFarthest;
    }
  }

  /// Prefetches for the visits to come. Call it before the visit to `nodes[place]`.
  [[gnu::always_inline]] void operator()(std::size_t place) const {
    if (place >= end_) {
      return;
    }
    const Node far = nodes_[place + kFarthest];
    prefetch(&graph_.offsets[far]);
    prefetch(&graph_.strengths[far]);
    if (!graph_.null.out.empty()) {
      prefetch(&graph_.null.out[far]);
    }

    const Node nearer = nodes_[place + (kFarthest / 2)];
    const Offset first = graph_.offsets[nearer];
    const Offset end = graph_.offsets[nearer + 1];
    prefetch(graph_.neighbours.data() + first);
    prefetch(graph_.neighbours.data() + end);
    if (!graph_.whole_weights.empty()) {
      prefetch(graph_.whole_weights.data() + first);
      prefetch(graph_.whole_weights.data() + end);
    } else if (graph_.weighted()) {
      prefetch(graph_.weights.data() + first);
      prefetch(graph_.weights.data() + ((first + end) / 2));
      prefetch(graph_.weights.data() + end);
    }

    if (graph_.node_count() > kCachedLabels) {
      for (const Node other : graph_.neighbours_of(nodes_[place + (kFarthest / 4)])) {
        prefetch(labels_ + other);
      }
    }
  }

 private:
  static constexpr std::size_t kFarthest = 24;

  const Problem& graph_;
  const Node* labels_;
  const Node* nodes_;
  /// Nothing is prefetched from this place on.
  std::size_t end_ = 0;
};

}  // namespace mocd
