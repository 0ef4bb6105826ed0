#pragma once

#include <cstddef>

#include "mocd/search/breeding.hpp"
#include "mocd/search/result.hpp"

namespace mocd {

/// PCACD: conical-area evolution of (f1, f2) on the locus encoding. Each island holds a whole
/// population, breeds for its own share of the cones, and sends each gain to the cone's island.
Result pcacd(const Problem& problem, const Breeding& breeding, std::size_t islands,
             bool local_search, const RunOptions& options);

}  // namespace mocd
