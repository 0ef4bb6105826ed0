#include "mocd/leiden/arrangement.hpp"

#include <algorithm>
#include <cstddef>
#include <utility>

#include "mocd/graph/members.hpp"
#include "mocd/leiden/contract.hpp"
#include "mocd/leiden/leiden.hpp"

namespace mocd {

namespace {

Arrangement in_local_order(const Problem& problem, const Context& context, Node few,
                           Labels* communities) {
  const Helpers helpers = context.scheduler;
  const Node node_count = problem.node_count();
  Buffer<Node> order = singletons(node_count, helpers);
  Labels labels;
  const auto sort_by = [&](const Labels& keys) {  // stably
    Members members;
    members.assign(keys, count_of(keys, helpers), helpers, order.data());
    order.swap(members.nodes);
  };
  Labels windows;
  if (node_count > few && !problem.neighbours.empty()) {
    // Sorting by each level in turn nests the small communities inside the large ones.
    Effort effort(context);
    Random random(0);
    helpers.copy(order, labels);
    Leiden(effort, LargeRounds::kSynchronous).pass(problem, {}, random, labels, sort_by);
    context.scheduler.release_scratch();
    windows.resize_unset(node_count);
    helpers.for_nodes(node_count, kWindow,
                      [&](Node place) { windows[order[place]] = place / kWindow; });
  }
  Labels degrees;
  helpers.generate(degrees, node_count,
                   [&](std::size_t node) { return problem.degree(static_cast<Node>(node)); });
  sort_by(degrees);
  if (!windows.empty()) {
    sort_by(windows);
  }
  if (communities != nullptr) {
    *communities = picked(labels, order, helpers);
  }
  return renumber(problem, order, context.scheduler);
}

}  // namespace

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

Arrangement renumber(const Problem& problem, const Buffer<Node>& order, Scheduler& scheduler) {
  const Helpers helpers = scheduler;
  Problem copy = nodes_of(problem, order, helpers);
  Buffer<Node> position;
  position.resize_unset(order.size());
  copy.offsets.resize_unset(order.size() + 1);
  copy.offsets[order.size()] = 0;
  helpers.for_nodes(order.size(), kWindow, [&](Node node) {
    position[order[node]] = node;
    copy.offsets[node] = problem.degree(order[node]);
  });
  helpers.exclusive_sums(copy.offsets);
  copy.neighbours.resize_unset(problem.neighbours.size());
  copy.weights.resize_unset(problem.weighted() ? problem.neighbours.size() : 0);
  helpers.for_nodes(order.size(), kWindow, [&](Node node) {
    const Span<Node> row = problem.neighbours_of(order[node]);
    std::transform(row.begin(), row.end(), copy.neighbours.data() + copy.offsets[node],
                   [&](Node other) { return position[other]; });
    for (Node index = 0; problem.weighted() && index < row.size(); ++index) {
      copy.weights[copy.offsets[node] + index] =
          problem.weight(problem.offsets[order[node]] + index);
    }
  });
  return {std::move(copy), std::move(position), &problem};
}

Arrangement contract_fixed(const Problem& problem, Scheduler& scheduler) {
  Buffer<Node> position(problem.node_count());
  Labels group_of_label(count_of(problem.fixed), kNoLabel);
  Node count = 0;
  for (Node node = 0; node < problem.node_count(); ++node) {
    Node alone = kNoLabel;
    Node& group = problem.is_fixed(node) ? group_of_label[problem.fixed[node]] : alone;
    position[node] = group = group == kNoLabel ? count++ : group;
  }
  return {contraction_of(problem, position, count, scheduler), std::move(position), &problem};
}

Arrangement arrange(const Problem& problem, const Context& context, Node few, Labels* communities) {
  return context.phase("renumbering", [&] {
    if (problem.split) {  // another order would send most rows to another rank
      Arrangement same = renumber(problem, singletons(problem.node_count()), context.scheduler);
      same.problem.split = problem.split;
      return same;
    }
    if (problem.fixed.empty()) {
      return in_local_order(problem, context, few, communities);
    }
    Arrangement contracted = contract_fixed(problem, context.scheduler);
    Arrangement ordered = in_local_order(contracted.problem, context, few, communities);
    for (Node& node : contracted.position) {
      node = ordered.position[node];
    }
    contracted.problem = std::move(ordered.problem);
    return contracted;
  });
}

}  // namespace mocd
