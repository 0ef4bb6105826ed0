#include "mocd/algorithms/leiden_levels.hpp"

#include <algorithm>
#include <stdexcept>
#include <utility>

#include "mocd/leiden/leiden.hpp"
#include "mocd/leiden/locality.hpp"
#include "mocd/objectives/modularity.hpp"
#include "mocd/partition/overlaps.hpp"

namespace mocd {

std::vector<Solution> leiden_levels(const Graph& graph, double resolution, std::size_t max_levels,
                                    const RunOptions& options) {
  if (!(resolution >= 0)) {
    throw std::invalid_argument("the resolution is negative or not a number");
  }
  if (graph.neighbours.empty()) {
    return singletons_result(graph).front;
  }
  constexpr double kLeastGain = 1e-7;
  const Aim aim{std::min(resolution, kLargestResolution)};
  Workers workers(1, options.check_interrupt);
  // A few passes would not repay one more for the order.
  const RenumberedGraph searched = renumber_for_locality(graph, workers, kMaxNodes);
  Effort effort(workers);
  Leiden leiden(effort);
  Random random(options.seed);
  Labels labels;
  assign_singletons(labels, graph.node_count());
  std::vector<Labels> first_pass;
  double gain = leiden.pass(searched.graph, aim, random, labels,
                            [&](const Labels& level) { first_pass.push_back(level); });
  while (gain > kLeastGain) {
    gain = leiden.pass(searched.graph, aim, random, labels);
  }

  // Later moves cross the borders of earlier levels, so each is cut along those of the next.
  std::vector<Solution> levels{make_solution(searched.graph, searched.position, labels)};
  for (auto level = first_pass.rbegin(); level != first_pass.rend(); ++level) {
    cut_along(labels, *level);
    Solution finer = make_solution(searched.graph, searched.position, *level);
    if (modularity(finer.terms, aim.resolution) <
        modularity(levels.back().terms, aim.resolution) - 1e-14) {
      levels.push_back(std::move(finer));
      labels = *level;
    }
  }
  std::reverse(levels.begin(), levels.end());
  levels.resize(std::min(levels.size(), max_levels));
  return levels;
}

}  // namespace mocd
