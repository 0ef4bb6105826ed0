#pragma once

// The conical-area decomposition of two objectives: equal cones fan out from the ideal point.

#include <cmath>
#include <cstddef>

#include "mocd/quality/pareto.hpp"

namespace mocd {

/// The cone, of `count`, that holds the point.
inline std::size_t cone_of(const Point& point, const Point& ideal, std::size_t count) {
  const double x = point[0] - ideal[0];
  const double y = point[1] - ideal[1];
  const double share = x + y > 0 ? x / (x + y) : 0;
  return static_cast<std::size_t>(std::floor((static_cast<double>(count - 1) * share) + 0.5));
}

/// The area of its own cone that the point leaves undominated; less is better.
inline double conical_area(const Point& point, const Point& ideal, std::size_t count) {
  // The objectives lie in [0, 1], so this closes the two outer cones from far away.
  constexpr double kFar = 1000;
  const double x = point[0] - ideal[0];
  const double y = point[1] - ideal[1];
  const auto cone = static_cast<double>(cone_of(point, ideal, count));
  const auto last = static_cast<double>(count - 1);
  // The area between the ray through the point and one side of the cone, short of the point.
  const auto beside = [&](double across, double along, double cones_to_axis) {
    if (cones_to_axis == 0) {
      return across * (kFar - (along / 2));
    }
    const double slope = (last - cones_to_axis + 0.5) / (cones_to_axis - 0.5);
    return across * ((slope * across) - along) / 2;
  };
  return beside(x, y, cone) + beside(y, x, last - cone);
}

}  // namespace mocd
