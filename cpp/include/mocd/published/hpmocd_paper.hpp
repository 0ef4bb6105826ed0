#pragma once

#include "mocd/parallel/run.hpp"
#include "mocd/search/breeding.hpp"
#include "mocd/search/result.hpp"

namespace mocd {

/// HP-MOCD as published (Algorithm 1): NSGA-II on (f1, f2) from random labels, with vote crossover
/// and neighbour-majority mutation.
Result hpmocd_paper(const Problem& problem, const Breeding& breeding, const RunOptions& options);

}  // namespace mocd
