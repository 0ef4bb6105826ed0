#pragma once

#include <cstddef>
#include <vector>

#include "mocd/algorithms/wishes.hpp"
#include "mocd/search/result.hpp"

namespace mocd {

/// Leiden at one resolution, on all threads. It makes `options.generations` passes or, for 0, as
/// many as still gain. It starts from the first initial partition if there is one, and of the
/// limits it takes the greatest size.
Solution single_leiden(const Problem& problem, const Wishes& wishes, const RunOptions& options);

/// The same with its levels: the partition after each level of the first pass, and last the result.
/// Each joins communities of the one before and is better. There are between 1 and `max_levels`.
std::vector<Solution> leiden_levels(const Problem& problem, const Wishes& wishes,
                                    std::size_t max_levels, const RunOptions& options);

}  // namespace mocd
