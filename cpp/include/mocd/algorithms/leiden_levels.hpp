#pragma once

#include <cstddef>
#include <vector>

#include "mocd/search/result.hpp"

namespace mocd {

/// Plain Leiden at one resolution: the partition after each level of the first pass, and last the
/// one that further passes converge to. Each joins communities of the one before and is better.
/// There are between 1 and `max_levels` of them.
std::vector<Solution> leiden_levels(const Problem& problem, double resolution,
                                    std::size_t max_levels, const RunOptions& options);

}  // namespace mocd
