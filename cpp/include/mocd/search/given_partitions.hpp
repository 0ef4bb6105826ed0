#pragma once

// What the default search does with the caller's initial partitions.
//
// Each is a candidate for the front as it is. Beyond that, there are two cases.
//
//   - A few partitions each get one Leiden pass, at the resolution that the caller gives for it.
//   - Partitions that cover the whole front, as an earlier front does, can replace the sweeps. That
//     is a *warm start*. For each step of the resolution range, the best of them gets local moving
//     alone, which takes a fraction of the work of a sweep's step. If the result is then about as
//     good as the first partition, which was found from singletons, the front counts as recent. The
//     sweeps are left out, and the budget is lowered.

#include "mocd/base/tuning.hpp"
#include "mocd/search/initial_population.hpp"

namespace mocd::memetic {

/// Initial partitions cover the front if no two neighbours among them differ by more in f1.
inline const Tunable<double> kMaxWarmGap{"max_warm_gap", 0.2};
/// They are recent if, after local moving, their Q is at most this far under the first
/// partition's.
inline const Tunable<double> kMaxWarmLoss{"max_warm_loss", 0.005};

/// Adds the caller's partitions, and returns whether it is a warm start. The archive holds the
/// first partition, if there is one.
bool add_given(const Arrangement& searched, const ResolutionRange& range,
               const SearchRequest& request, OffspringRunner& runner, SearchState& state);

}  // namespace mocd::memetic
