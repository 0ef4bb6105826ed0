#include "mocd/graph/renumber.hpp"

#include <stdexcept>

namespace mocd {

Buffer<Node> RenumberedGraph::from_callers_order(const PackedLabels<Node>& partition) const {
  if (partition.size() != position.size()) {
    throw std::invalid_argument("a partition must have one label a node");
  }
  Buffer<Node> given;
  partition.unpack(given);
  Buffer<Node> labels(given.size());
  for (std::size_t node = 0; node < given.size(); ++node) {
    labels[position[node]] = given[node];
  }
  return labels;
}

Buffer<double> RenumberedGraph::to_callers_order(const Buffer<double>& values) const {
  Buffer<double> reordered(values.size());
  for (std::size_t node = 0; node < values.size(); ++node) {
    reordered[node] = values[position[node]];
  }
  return reordered;
}

RenumberedGraph renumber(const Graph& graph, const Buffer<Node>& order) {
  const Node node_count = graph.node_count();
  RenumberedGraph result{{}, Buffer<Node>(node_count), order};
  for (Node node = 0; node < node_count; ++node) {
    result.position[order[node]] = node;
  }
  result.graph = subgraph(graph, order, [&](Node node) { return result.position[node]; });
  return result;
}

}  // namespace mocd
