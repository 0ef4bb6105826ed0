#include "mocd/problem/arrangement.hpp"

#include <stdexcept>

#include "mocd/problem/contract.hpp"

namespace mocd {

Labels labels_for(const Graph& graph, const PackedLabels<Node>& partition) {
  if (partition.size() != graph.node_count()) {
    throw std::invalid_argument("a partition must have one label a node");
  }
  Labels labels;
  partition.unpack(labels);
  return labels;
}

Labels Arrangement::from_callers_order(const PackedLabels<Node>& partition) const {
  const Labels given = labels_for(*callers, partition);
  Labels labels(problem.node_count());
  for (std::size_t node = 0; node < given.size(); ++node) {
    labels[position[node]] = given[node];
  }
  if (!problem.pins.empty()) {
    number_by_first_node(labels);
    problem.part_pins(labels);
  }
  return labels;
}

Arrangement renumber(const Problem& problem, const Buffer<Node>& order) {
  Arrangement result{{}, Buffer<Node>(order.size()), &problem};
  for (Node node = 0; node < order.size(); ++node) {
    result.position[order[node]] = node;
  }
  result.problem = part_of(problem, order.data(), order.data() + order.size(),
                           [&](Node node) { return result.position[node]; });
  return result;
}

Arrangement gather_pins(const Problem& problem, Workers& workers) {
  Arrangement result{{}, Buffer<Node>(problem.node_count()), &problem};
  Labels group_of_label(problem.node_count(), kNoLabel);
  Node count = 0;
  for (Node node = 0; node < problem.node_count(); ++node) {
    Node alone = kNoLabel;
    Node& group = problem.pinned(node) ? group_of_label[problem.pins[node]] : alone;
    result.position[node] = group = group == kNoLabel ? count++ : group;
  }
  Contractor contract(workers);
  contract(problem, result.position, count, result.problem);
  return result;
}

}  // namespace mocd
