#pragma once

#include <cstddef>
#include <vector>

#include "mocd/base/random.hpp"
#include "mocd/quality/pareto.hpp"

namespace mocd {

/// PESA-II's selection (Corne and others 2001): a grid over the range of the non-dominated points.
class GridArchive {
 public:
  /// Selects the distinct non-dominated points, and thins the fullest cells until `count` are left.
  std::vector<Standing> select(const std::vector<Point>& points, std::size_t count, Random& random);

  /// Picks a parent among the points last selected, from the emptier of two random cells.
  std::size_t pick(Random& random) const;

 private:
  /// The points in each occupied cell.
  std::vector<Indices> cells_;
};

}  // namespace mocd
