#pragma once

// `leiden`: one partition at one resolution, on all threads.
//
// With a number of iterations, it makes that many Leiden passes. Without one, it searches harder:
//
//     make two independent passes from singletons, and cross them      crossover.hpp
//     make annealed passes until one gains next to nothing
//     make plain passes until one gains next to nothing
//
// Each of these steps is kept only in the regions of the graph where it raised the quality, so the
// quality never falls. The same holds for every pass from an initial partition, which takes the
// place of the first step.

#include <cstddef>
#include <vector>

#include "mocd/measures/solution.hpp"
#include "mocd/search/request.hpp"

namespace mocd {

/// Finds one partition. `options.generations` is the number of iterations, or 0. Of the request it
/// uses the resolution, the first initial partition, and `max_size`.
Solution single_leiden(const Problem& problem, const SearchRequest& request,
                       const RunOptions& options);

/// The same search, as the nested levels that networkx's functions yield: the partition after each
/// level of the first pass, and then the result. Each joins communities of the one before, and has
/// a higher quality. At most the first `max_levels` are returned.
std::vector<Solution> leiden_levels(const Problem& problem, const SearchRequest& request,
                                    std::size_t max_levels, const RunOptions& options);

}  // namespace mocd
