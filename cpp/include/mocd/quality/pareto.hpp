#pragma once

// The Pareto toolkit. It sees objective vectors, all minimised, and never a genome.

#include <cstddef>
#include <functional>
#include <vector>

#include "mocd/base/random.hpp"
#include "mocd/quality/point.hpp"

namespace mocd {

using Indices = std::vector<std::size_t>;

/// The non-dominated fronts, best first, each by rising first objective.
/// O(N log N) for two objectives, and at worst O(N²) for more.
std::vector<Indices> sort_into_fronts(const std::vector<Point>& points);

/// The first front, with the earliest of each set of equal points.
Indices distinct_non_dominated(const std::vector<Point>& points);

/// NSGA-II's crowding distance of each member of one front; infinite at its ends.
std::vector<double> crowding_distances(const std::vector<Point>& points, const Indices& front);

struct Standing {
  std::size_t index;
  std::size_t rank;
  double crowding;
};

/// Chooses at most so many of the points, by rising rank of their front.
using Survival = std::function<std::vector<Standing>(const std::vector<Point>&, std::size_t count)>;

/// NSGA-II's survival: the `count` best points by rank, then by crowding, best first.
std::vector<Standing> select_survivors(const std::vector<Point>& points, std::size_t count);

/// Of `distinct_non_dominated`, the `count` with the most room around them, those first.
Indices least_crowded_non_dominated(const std::vector<Point>& points, std::size_t count);

/// The index of the better of two members drawn at random; the first drawn if they are level.
std::size_t binary_tournament(const std::vector<Standing>& standings, Random& random);

}  // namespace mocd
