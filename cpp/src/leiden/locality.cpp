// The renumbering that the header describes.

#include "mocd/leiden/locality.hpp"

#include <algorithm>
#include <cstddef>
#include <utility>

#include "mocd/graph/members.hpp"
#include "mocd/leiden/leiden.hpp"

namespace mocd {

namespace {

Arrangement in_local_order(const Problem& problem, const Context& context, Node few,
                           Labels* communities) {
  const Helpers helpers = context.scheduler;
  const Node node_count = problem.node_count();
  Buffer<Node> order;
  Labels labels;
  const auto sort_by = [&](const Labels& keys) {  // stably
    Members members;
    members.assign(keys, count_of(keys, helpers), order, helpers);
    order.swap(members.nodes);
  };
  const auto sort_nodes = [&] {
    assign_singletons(order, node_count, helpers);
    Labels windows;
    if (node_count > few && !problem.neighbours.empty()) {
      // Sorting by each level in turn nests the small communities inside the large ones.
      Effort effort(context);
      Random random(0);
      helpers.copy(order, labels);
      Leiden(effort, LargeRounds::kSynchronous).pass(problem, {}, random, labels, sort_by);
      windows.resize_unset(node_count);
      helpers.for_ranges(node_count, kWindow, [&](std::size_t begin, std::size_t end) {
        for (std::size_t place = begin; place < end; ++place) {
          windows[order[place]] = static_cast<Node>(place / kWindow);
        }
      });
    }
    Labels degrees;
    helpers.generate(degrees, node_count,
                     [&](std::size_t node) { return problem.degree(static_cast<Node>(node)); });
    sort_by(degrees);
    if (!windows.empty()) {
      sort_by(windows);
    }
  };
  node_count > few ? context.scheduler.run_with_helpers(sort_nodes) : sort_nodes();
  if (communities != nullptr) {
    *communities = picked(labels, order.data(), order.data() + node_count, helpers);
  }
  return renumber(problem, order, context.scheduler);
}

}  // namespace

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
