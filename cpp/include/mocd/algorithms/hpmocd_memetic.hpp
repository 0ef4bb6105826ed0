#pragma once

#include "mocd/algorithms/wishes.hpp"
#include "mocd/runtime/run.hpp"
#include "mocd/search/breeding.hpp"
#include "mocd/search/result.hpp"

namespace mocd {

/// HP-MOCD with agreement crossover and Leiden mutation, each child aimed at one resolution of a
/// ladder. Throws `std::invalid_argument` if it finds no partition within the limits.
Result hpmocd_memetic(const Problem& problem, const Breeding& breeding, const Wishes& wishes,
                      const RunOptions& options);

}  // namespace mocd
