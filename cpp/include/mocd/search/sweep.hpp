#pragma once

// A *sweep* finds a partition at each of a falling sequence of resolutions. It starts from
// singletons, and each partition starts from the one before. Successive partitions share one stack
// of contracted graphs, so that only building it, and the moves at the borders of communities, read
// the full graph.
//
//     for each resolution γ, from high to low:
//         if the levels have served two resolutions: drop them, and go on from the last result
//         while the top level has many nodes for each community: add a level    level_stack.hpp
//         make an annealed Leiden pass on the top level
//         result = a copy of that partition, uncoarsened with annealed moves at the borders
//
// The levels are rebuilt because their groups stay together for as long as they last. Groups that
// were formed at a much higher γ lie across the borders that are best at this one.

#include <algorithm>
#include <vector>

#include "mocd/leiden/leiden.hpp"

namespace mocd::memetic {

/// A partition at each of the falling `resolutions`. `fewest` is the number of connected
/// components.
inline std::vector<Labels> sweep(const Problem& problem, const std::vector<double>& resolutions,
                                 Node fewest, Effort& effort, Random& random) {
  // With fewer groups for each community, a group is too large a part of its community to move.
  constexpr Node kGroupsPerCommunity = 8;
  const auto beyond_fewest = [&](Node count) { return std::max(count, fewest) - fewest + 1; };
  const Annealing gentle = Annealing::gentle(effort.tuning());
  Leiden leiden(effort);
  LevelStack levels(effort, effort.tuning()[kMaxLevelShare]);
  std::vector<Labels> results;
  Labels at_top = singletons(problem.node_count());
  levels.start_from(problem);
  for (const double resolution : resolutions) {
    const Node count = compact_labels(at_top);
    while (beyond_fewest(levels.top().node_count()) / kGroupsPerCommunity > beyond_fewest(count) &&
           levels.add_refined(resolution, random, at_top, count)) {
    }
    leiden.pass(levels.top(), {resolution, gentle}, random, at_top);
    levels.uncoarsen(leiden.moving(), {resolution, gentle}, levels.height(), random,
                     results.emplace_back(at_top));
    if (results.size() % 2 == 0) {
      levels.start_from(problem);
      at_top.copy_from(results.back());
    }
  }
  return results;
}

}  // namespace mocd::memetic
