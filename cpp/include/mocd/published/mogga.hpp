#pragma once

#include "mocd/quality/limits.hpp"
#include "mocd/quality/objectives.hpp"
#include "mocd/search/breeding.hpp"
#include "mocd/search/result.hpp"

namespace mocd {

inline constexpr Node kDefaultCounts = 9;

/// MOGGA+: balanced, connected partitions, and one non-dominated set for each community count that
/// `limits` allows. Without limits, those are the `kDefaultCounts` lowest from 2 up.
Result mogga(const Problem& problem, const Objectives& objectives, const Breeding& breeding,
             const Limits& limits, const RunOptions& options);

}  // namespace mocd
