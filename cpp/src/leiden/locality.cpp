#include "mocd/leiden/locality.hpp"

#include <algorithm>
#include <cstddef>
#include <utility>

#include "mocd/leiden/leiden.hpp"

namespace mocd {

namespace {

Arrangement in_local_order(const Problem& problem, Workers& workers, Node few) {
  Buffer<Node> order = singletons(problem.node_count());
  Labels window_of(order.size());
  if (order.size() > few && !problem.neighbours.empty()) {
    // Sorting by each level in turn nests the small communities inside the large ones.
    Effort effort(workers);
    Random random(0);
    Labels labels(order);
    workers.lead([&] {
      Leiden(effort, LocalSearch::kLeastWorthBatches)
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
  return renumber(problem, order, workers);
}

}  // namespace

Arrangement arrange(const Problem& problem, Workers& workers, Node few) {
  if (problem.pins.empty()) {
    return in_local_order(problem, workers, few);
  }
  Arrangement gathered = gather_pins(problem, workers);
  Arrangement ordered = in_local_order(gathered.problem, workers, few);
  for (Node& node : gathered.position) {
    node = ordered.position[node];
  }
  gathered.problem = std::move(ordered.problem);
  return gathered;
}

}  // namespace mocd
