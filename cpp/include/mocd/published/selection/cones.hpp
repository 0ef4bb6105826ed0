#pragma once

// The conical-area decomposition of two objectives: equal cones fan out from the ideal point.

#include <cstddef>

#include "mocd/quality/pareto.hpp"

namespace mocd {

/// The cone, of `count`, that holds the point.
std::size_t cone_of(const Point& point, const Point& ideal, std::size_t count);

/// The area of its own cone that the point leaves undominated; less is better.
double conical_area(const Point& point, const Point& ideal, std::size_t count);

}  // namespace mocd
