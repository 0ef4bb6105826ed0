#include "mocd/algorithms/leiden_levels.hpp"

#include <algorithm>
#include <stdexcept>
#include <utility>

#include "mocd/leiden/leiden.hpp"
#include "mocd/leiden/locality.hpp"
#include "mocd/partition/overlaps.hpp"
#include "mocd/problem/problem.hpp"

namespace mocd {

std::vector<Solution> leiden_levels(const Problem& problem, double resolution,
                                    std::size_t max_levels, const RunOptions& options) {
  if (!(resolution >= 0)) {
    throw std::invalid_argument("the resolution is negative or not a number");
  }
  if (problem.neighbours.empty()) {
    return singletons_result(problem).front;
  }
  constexpr double kLeastGain = 1e-7;
  const Aim aim{std::min(resolution, kLargestResolution)};
  Workers workers(1, options.check_interrupt);
  // A few passes would not repay one more for the order.
  const Arrangement searched = arrange(problem, workers, kMaxNodes);
  Effort effort(workers);
  Leiden leiden(effort);
  Random random(options.seed);
  Labels labels;
  assign_singletons(labels, searched.problem.node_count());
  std::vector<Labels> first_pass;
  double gain = leiden.pass(searched.problem, aim, random, labels,
                            [&](const Labels& level) { first_pass.emplace_back(level); });
  while (gain > kLeastGain) {
    gain = leiden.pass(searched.problem, aim, random, labels);
  }

  // Later moves cross the borders of earlier levels, so each is cut along those of the next.
  std::vector<Solution> levels{make_solution(searched, labels)};
  for (auto level = first_pass.rbegin(); level != first_pass.rend(); ++level) {
    cut_along(labels, *level);
    Solution finer = make_solution(searched, *level);
    if (finer.terms.quality(aim.resolution) < levels.back().terms.quality(aim.resolution) - 1e-14) {
      levels.push_back(std::move(finer));
      labels.copy_from(*level);
    }
  }
  std::reverse(levels.begin(), levels.end());
  levels.resize(std::min(levels.size(), max_levels));
  return levels;
}

}  // namespace mocd
