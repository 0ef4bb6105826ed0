#pragma once

#include <vector>

#include "mocd/measures/solution.hpp"
#include "mocd/parallel/run.hpp"

namespace mocd {

/// The window of stability reaches this far in ln γ, either way.
inline constexpr double kStabilityReach = 1;

/// Gives each solution its mea similarity with the best of `references` at γ', for ln γ' within
/// `kStabilityReach` of ln γ. γ is where that is highest, among those at which the solution is the
/// best of `solutions`. One that is nowhere the best has a neighbour's stability, times their
/// similarity. With no references, the solutions themselves are used.
/// `weights` are for `Similarities`, which measures a few hundred pairs.
void measure_stability(std::vector<Solution>& solutions, const std::vector<Solution>& references,
                       const Buffer<double>& weights, Run& run);

}  // namespace mocd
