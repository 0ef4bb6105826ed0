#include "mocd/leiden/arrangement.hpp"

#include <algorithm>
#include <stdexcept>
#include <utility>

#include "mocd/leiden/contract.hpp"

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
  if (!problem.fixed.empty()) {
    number_by_first_node(labels);
    problem.separate_fixed(labels);
  }
  return labels;
}

Problem nodes_of(const Problem& whole, const Node* first, const Node* last, Helpers helpers) {
  Problem part;
  part.take_totals_of(whole);
  part.strengths = picked(whole.strengths, first, last, helpers);
  part.null = whole.null.of_nodes(first, last, helpers);
  part.sizes = picked(whole.sizes, first, last, helpers);
  part.fixed = picked(whole.fixed, first, last, helpers);
  part.offsets.reserve((last - first) + 1);
  return part;
}

Arrangement renumber(const Problem& problem, const Buffer<Node>& order, Scheduler& scheduler) {
  const Helpers helpers = scheduler;
  Problem copy = nodes_of(problem, order.data(), order.data() + order.size(), helpers);
  Buffer<Node> position;
  position.resize_unset(order.size());
  copy.offsets.resize_unset(order.size() + 1);
  copy.offsets[order.size()] = 0;
  helpers.for_ranges(order.size(), kWindow, [&](std::size_t begin, std::size_t end) {
    for (auto node = static_cast<Node>(begin); node < end; ++node) {
      position[order[node]] = node;
      copy.offsets[node] = problem.degree(order[node]);
    }
  });
  helpers.exclusive_sums(copy.offsets);
  copy.neighbours.resize_unset(problem.neighbours.size());
  copy.weights.resize_unset(problem.weighted() ? problem.neighbours.size() : 0);
  helpers.for_ranges(order.size(), kWindow, [&](std::size_t begin, std::size_t end) {
    for (std::size_t node = begin; node < end; ++node) {
      const Offset first = problem.offsets[order[node]];
      const Node degree = problem.degree(order[node]);
      std::transform(problem.neighbours.data() + first, problem.neighbours.data() + first + degree,
                     copy.neighbours.data() + copy.offsets[node],
                     [&](Node other) { return position[other]; });
      for (Node index = 0; problem.weighted() && index < degree; ++index) {
        copy.weights[copy.offsets[node] + index] = problem.weight(first + index);
      }
    }
  });
  return {std::move(copy), std::move(position), &problem};
}

Arrangement contract_fixed(const Problem& problem, Scheduler& scheduler) {
  Arrangement result{{}, Buffer<Node>(problem.node_count()), &problem};
  Labels group_of_label(problem.node_count(), kNoLabel);
  Node count = 0;
  for (Node node = 0; node < problem.node_count(); ++node) {
    Node alone = kNoLabel;
    Node& group = problem.is_fixed(node) ? group_of_label[problem.fixed[node]] : alone;
    result.position[node] = group = group == kNoLabel ? count++ : group;
  }
  Contractor contract(scheduler);
  contract(problem, result.position, count, result.problem);
  return result;
}

}  // namespace mocd
