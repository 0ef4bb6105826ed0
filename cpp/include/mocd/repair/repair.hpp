#pragma once

#include "mocd/graph/effort.hpp"
#include "mocd/problem/limits.hpp"
#include "mocd/runtime/random.hpp"

namespace mocd {

/// Splits and merges communities until they are connected and keep the limits, at little cost in
/// Q(γ) where it has a choice. To decide whether that can be done is NP-hard, so it gives up after
/// `rounds` tries, and then returns false.
bool repair(const Problem& problem, const Limits& limits, double resolution, int rounds,
            Random& random, Effort& effort, Labels& labels);

}  // namespace mocd
