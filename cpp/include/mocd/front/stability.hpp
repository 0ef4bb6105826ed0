#pragma once

#include <vector>

#include "mocd/front/solution.hpp"
#include "mocd/runtime/run.hpp"

namespace mocd {

/// Stability looks this far in ln γ, either way.
inline constexpr double kStabilityReach = 1;

/// Gives each solution its mean agreement with the best witness at γ', for ln γ' within
/// `kStabilityReach` of ln γ. γ is where that is highest, among those at which the solution is the
/// best of `solutions`. One that is nowhere the best has a neighbour's stability, times their
/// agreement. With no witnesses, the solutions stand for them.
///
/// Two partitions agree by Σ w·J² over each pair of a community from either: w is the share of
/// `weights` that the two have in common, and J their Jaccard index beyond chance.
/// `weights` sum to 1, or are all 0. O(n) for each of a few hundred pairs of partitions.
void measure_stability(std::vector<Solution>& solutions, const std::vector<Solution>& witnesses,
                       const Buffer<double>& weights, Run& run);

}  // namespace mocd
