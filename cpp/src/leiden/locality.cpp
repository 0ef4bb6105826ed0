// The renumbering that the header describes.

#include "mocd/leiden/locality.hpp"

#include <algorithm>
#include <cstddef>
#include <utility>

#include "mocd/leiden/leiden.hpp"

namespace mocd {

namespace {

Arrangement in_local_order(const Problem& problem, const Context& context, Node few) {
  Buffer<Node> order = singletons(problem.node_count());
  Labels window_of(order.size());
  if (order.size() > few && !problem.neighbours.empty()) {
    // Sorting by each level in turn nests the small communities inside the large ones.
    Effort effort(context);
    Random random(0);
    Labels labels(order);
    context.scheduler.run_with_helpers([&] {
      Leiden(effort, LargeRounds::kSynchronous)
          .pass(problem, {}, random, labels, [&](const Labels& level) {
            sort_by_key(order, [&](Node node) { return level[node]; });
          });
    });
    for (Node place = 0; place < order.size(); ++place) {
      window_of[order[place]] = place / kWindow;
    }
  }
  sort_by_key(order, [&](Node node) { return problem.degree(node); });
  sort_by_key(order, [&](Node node) { return window_of[node]; });
  return renumber(problem, order, context.scheduler);
}

}  // namespace

Arrangement arrange(const Problem& problem, const Context& context, Node few) {
  return context.phase("renumbering", [&] {
    if (problem.fixed.empty()) {
      return in_local_order(problem, context, few);
    }
    Arrangement contracted = contract_fixed(problem, context.scheduler);
    Arrangement ordered = in_local_order(contracted.problem, context, few);
    for (Node& node : contracted.position) {
      node = ordered.position[node];
    }
    contracted.problem = std::move(ordered.problem);
    return contracted;
  });
}

}  // namespace mocd
