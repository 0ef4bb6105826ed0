#pragma once

// NSGA-III's survival (Deb and Jain 2014).

#include <cstddef>
#include <vector>

#include "mocd/base/random.hpp"
#include "mocd/quality/pareto.hpp"

namespace mocd {

/// Das and Dennis's lattice on the unit simplex: the finest that has no more than `most` points,
/// and at least its corners.
std::vector<Point> reference_directions(std::size_t objective_count, std::size_t most);

struct Niche {
  std::size_t direction;
  double distance;
};

/// Each member's nearest direction, with the ideal point as the origin and the intercepts of the
/// plane through the extreme points as units. The first `non_dominated` members are the first
/// front.
std::vector<Niche> find_niches(const std::vector<Point>& members, std::size_t non_dominated,
                               const std::vector<Point>& directions);

/// Selects whole fronts while they fit, and then members of the next for the emptiest niches.
std::vector<Standing> select_by_niches(const std::vector<Point>& points, std::size_t count,
                                       const std::vector<Point>& directions, Random& random);

}  // namespace mocd
