#pragma once

// I-NSGAII's two operators, which work on plain labels.

#include <cstddef>

#include "mocd/published/operators/locus.hpp"

namespace mocd {

/// One-way crossover: the source's community of `node` is laid over the child. Labels are 0..k-1,
/// and that community gets a label above them all, so that it merges with no other by accident.
inline void one_way_crossover(Labels& child, const Labels& source, Node node) {
  const Node unused = count_of(child);
  // Only singletons use up all labels, and then the node's own is free.
  const Node label = unused < child.size() ? unused : child[node];
  for (std::size_t other = 0; other < child.size(); ++other) {
    child[other] = source[other] == source[node] ? label : child[other];
  }
}

/// Overall mutation: in turn, every node takes the label of a random neighbour.
inline void overall_mutation(const Graph& graph, Random& random, Labels& labels) {
  for (Node node = 0; node < graph.node_count(); ++node) {
    labels[node] = labels[random_neighbour(graph, node, random)];
  }
}

}  // namespace mocd
