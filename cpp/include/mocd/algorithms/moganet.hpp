#pragma once

#include "mocd/objectives/catalog.hpp"
#include "mocd/search/breeding.hpp"
#include "mocd/search/result.hpp"

namespace mocd {

/// MOGA-Net: NSGA-II on the locus encoding, with uniform crossover and neighbour mutation.
Result moganet(const Problem& problem, const Objectives& objectives, const Breeding& breeding,
               const RunOptions& options);

}  // namespace mocd
