#pragma once

// Operators on plain labels: I-NSGAII's two, and the memetic variant's blend.

#include <algorithm>
#include <cstddef>
#include <vector>

#include "mocd/operators/locus.hpp"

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

/// Each of so many communities is chosen with this chance.
inline std::vector<bool> choose_communities(Node count, double chance, Random& random) {
  std::vector<bool> chosen(count);
  std::generate(chosen.begin(), chosen.end(), [&] { return random.chance(chance); });
  return chosen;
}

/// Lays the chosen communities of `source` over the child's, which are 0..count-1. Returns the new
/// count.
inline Node lay_over(Labels& child, Node count, const Labels& source,
                     const std::vector<bool>& chosen, Buffer<Node>& scratch) {
  for (std::size_t node = 0; node < child.size(); ++node) {
    child[node] = chosen[source[node]] ? count + source[node] : child[node];
  }
  return compact_labels(child, scratch);
}

}  // namespace mocd
