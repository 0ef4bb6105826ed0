#pragma once

// NSGA-III's survival (Deb and Jain 2014).

#include <algorithm>
#include <cmath>
#include <numeric>
#include <string>
#include <utility>

#include "mocd/base/random.hpp"
#include "mocd/quality/pareto.hpp"

namespace mocd {

struct Niche {
  std::size_t direction;
  double distance;
};

namespace niching {

using Values = std::vector<double>;

/// The row that lies nearest to an axis, by the achievement function of the paper.
inline const Values& extreme_row(const std::vector<Values>& rows, std::size_t count,
                                 std::size_t axis) {
  constexpr double kOffAxis = 1e6;
  const auto achievement = [&](const Values& row) {
    double most = 0;
    for (std::size_t other = 0; other < row.size(); ++other) {
      most = std::max(most, row[other] * (other == axis ? 1 : kOffAxis));
    }
    return most;
  };
  return *std::min_element(rows.data(), rows.data() + count, by(achievement));
}

/// The intercepts of the plane through the rows, by Gauss-Jordan elimination. The result is empty
/// unless all are above zero.
inline Values intercepts_of(std::vector<Values> rows) {
  const std::size_t size = rows.size();
  for (Values& row : rows) {
    row.push_back(1);
  }
  for (std::size_t column = 0; column < size; ++column) {
    const auto magnitude = [column](const Values& row) { return std::abs(row[column]); };
    std::swap(rows[column], *std::max_element(&rows[column], rows.data() + size, by(magnitude)));
    if (rows[column][column] == 0) {
      return {};
    }
    for (std::size_t row = 0; row < size; ++row) {
      const double factor = row == column ? 0 : rows[row][column] / rows[column][column];
      for (std::size_t place = column; place <= size; ++place) {
        rows[row][place] -= factor * rows[column][place];
      }
    }
  }
  Values intercepts(size);
  for (std::size_t axis = 0; axis < size; ++axis) {
    intercepts[axis] = rows[axis][axis] / rows[axis][size];
  }
  const auto sound = [](double intercept) { return intercept > 0 && std::isfinite(intercept); };
  return std::all_of(intercepts.begin(), intercepts.end(), sound) ? intercepts : Values();
}

/// The unit of each objective. The paper leaves open what to do without a sound plane. As Blank,
/// Deb and Roy (2019) advise, the first front's extent then stands in, and no unit exceeds the
/// extent of all.
inline Values units_of(const std::vector<Values>& rows, std::size_t non_dominated) {
  std::vector<Values> extremes(rows[0].size());
  for (std::size_t axis = 0; axis < rows[0].size(); ++axis) {
    extremes[axis] = extreme_row(rows, non_dominated, axis);
  }
  const Values intercepts = intercepts_of(extremes);
  Values units;
  for (std::size_t axis = 0; axis < rows[0].size(); ++axis) {
    const auto extent = [&](std::size_t count) {
      const auto less = by([axis](const Values& row) { return row[axis]; });
      return (*std::max_element(rows.data(), rows.data() + count, less))[axis];
    };
    const double whole = extent(rows.size());
    const double unit =
        intercepts.empty() ? extent(non_dominated) : std::min(intercepts[axis], whole);
    units.push_back(unit > 0 ? unit : whole);
  }
  return units;
}

inline Niche nearest_direction(const Values& row, const std::vector<Point>& directions) {
  const auto dot = [](const auto& one, const auto& other) {
    return std::inner_product(one.begin(), one.end(), other.begin(), 0.0);
  };
  std::size_t nearest = 0;
  double longest_shadow = 0;  // squared; the distance is least where it is longest
  for (std::size_t index = 0; index < directions.size(); ++index) {
    const double product = dot(row, directions[index]);
    const double norm = dot(directions[index], directions[index]);
    if (product * product > longest_shadow * norm) {
      nearest = index;
      longest_shadow = product * product / norm;
    }
  }
  return {nearest, std::sqrt(std::max(0.0, dot(row, row) - longest_shadow))};
}

/// Chooses so many of the members from `first` on. Those before it have their places already.
inline Indices fill_niches(const std::vector<Niche>& niches, std::size_t first, std::size_t count,
                           std::size_t direction_count, Random& random) {
  Indices occupants(direction_count);
  std::vector<Indices> waiting(direction_count);
  for (std::size_t member = 0; member < niches.size(); ++member) {
    if (member < first) {
      ++occupants[niches[member].direction];
    } else {
      waiting[niches[member].direction].push_back(member);
    }
  }
  const auto nearer = by([&](std::size_t member) { return niches[member].distance; });
  Indices order(direction_count);
  std::iota(order.begin(), order.end(), std::size_t{0});
  Indices chosen;
  for (std::size_t level = 0; chosen.size() < count; ++level) {
    random.shuffle(order);
    for (const std::size_t direction : order) {
      Indices& queue = waiting[direction];
      if (occupants[direction] == level && !queue.empty() && chosen.size() < count) {
        const auto member = level == 0 ? std::min_element(queue.begin(), queue.end(), nearer)
                                       : queue.begin() + random.index(queue);
        chosen.push_back(*member);
        queue.erase(member);
        ++occupants[direction];
      }
    }
  }
  return chosen;
}

}  // namespace niching

/// Das and Dennis's lattice on the unit simplex: the finest that has no more than `most` points,
/// and at least its corners.
inline std::vector<Point> reference_directions(std::size_t objective_count, std::size_t most) {
  // With p divisions there are C(p + M − 1, p) points.
  std::size_t divisions = 1;
  for (std::size_t count = objective_count; objective_count > 1; ++divisions) {
    count = count * (divisions + objective_count) / (divisions + 1);
    if (count > most) {
      break;
    }
  }
  // A point is a row of p units and M − 1 bars between the axes, in any order.
  std::string row = std::string(objective_count - 1, '|') + std::string(divisions, '*');
  std::vector<Point> lattice;
  do {
    Point& point = lattice.emplace_back();
    for (std::size_t start = 0; start <= row.size();) {
      const std::size_t bar = std::min(row.find('|', start), row.size());
      point.push_back(static_cast<double>(bar - start) / static_cast<double>(divisions));
      start = bar + 1;
    }
  } while (std::prev_permutation(row.begin(), row.end()));
  return lattice;
}

/// Each member's nearest direction, with the ideal point as the origin and the intercepts of the
/// plane through the extreme points as units. The first `non_dominated` members are the first
/// front.
inline std::vector<Niche> find_niches(const std::vector<Point>& members, std::size_t non_dominated,
                                      const std::vector<Point>& directions) {
  std::vector<niching::Values> rows(members.size());
  for (std::size_t axis = 0; axis < members[0].size(); ++axis) {
    const double ideal = extent_of(members, axis).first;
    for (std::size_t member = 0; member < members.size(); ++member) {
      rows[member].push_back(members[member][axis] - ideal);
    }
  }
  const niching::Values units = niching::units_of(rows, non_dominated);
  std::vector<Niche> niches;
  for (niching::Values& row : rows) {
    for (std::size_t axis = 0; axis < row.size(); ++axis) {
      row[axis] = units[axis] > 0 ? row[axis] / units[axis] : 0;
    }
    niches.push_back(niching::nearest_direction(row, directions));
  }
  return niches;
}

/// Selects whole fronts while they fit, and then members of the next for the emptiest niches.
inline std::vector<Standing> select_by_niches(const std::vector<Point>& points, std::size_t count,
                                              const std::vector<Point>& directions,
                                              Random& random) {
  const std::vector<Indices> fronts = sort_into_fronts(points);
  std::vector<Standing> candidates;
  std::size_t certain = 0;
  for (std::size_t rank = 0; rank < fronts.size() && candidates.size() < count; ++rank) {
    certain = candidates.size();
    for (const std::size_t index : fronts[rank]) {
      candidates.push_back({index, rank, 0});
    }
  }
  if (candidates.size() <= count) {
    return candidates;
  }
  const auto members = mapped(candidates, [&](const Standing& one) { return points[one.index]; });
  const std::vector<Niche> niches = find_niches(members, fronts[0].size(), directions);
  std::vector<Standing> survivors(candidates.data(), candidates.data() + certain);
  for (const std::size_t member :
       niching::fill_niches(niches, certain, count - certain, directions.size(), random)) {
    survivors.push_back(candidates[member]);
  }
  return survivors;
}

}  // namespace mocd
