#pragma once

#include <cstddef>
#include <vector>

#include "mocd/measures/solution.hpp"
#include "mocd/parallel/run.hpp"

namespace mocd {

/// Strictly nested partitions, coarse to fine.
///
/// `scales` go from coarse to fine, and `scales[anchor]` is kept as it is: coarser scales gather
/// its communities, and finer ones divide them. Any community above `max_size` is divided further.
/// One that a level leaves whole is never divided again. Throws `std::invalid_argument` if the
/// scales do not fit the graph, or `max_size` is 0.
std::vector<Solution> nest_scales(const Problem& problem, const std::vector<Solution>& scales,
                                  std::size_t anchor, Node max_size, const RunOptions& options);

}  // namespace mocd
