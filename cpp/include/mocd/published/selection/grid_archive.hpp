#pragma once

#include <cstddef>
#include <vector>

#include "mocd/quality/pareto.hpp"

namespace mocd {

/// PESA-II's selection (Corne and others 2001): a grid over the range of the non-dominated points.
class GridArchive {
 public:
  /// The distinct non-dominated points. While they are over `count`, one of a fullest cell goes.
  std::vector<Standing> select(const std::vector<Point>& points, std::size_t count, Random& random);

  /// Of the points last selected, one in the emptier of two occupied cells.
  std::size_t pick(Random& random) const;

 private:
  /// The occupied ones.
  std::vector<Indices> cells_;
};

}  // namespace mocd
