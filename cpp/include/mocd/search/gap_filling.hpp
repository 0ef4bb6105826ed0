#pragma once

// The last step of the default search: it adds partitions where one member of the front is followed
// by a much finer one. Such partitions are the best at no γ, so no mating aims at them, but a user
// may want just their number of communities. There are three ways to make them:
//
//   - For the *low counts*, the communities of a partition of high modularity are merged pair by
//     pair. The coarse end of the front is no use here, since it holds giants with a few crumbs.
//   - Between finer members that still have a low count, the same is done to the finer one.
//   - Elsewhere, a random half of the communities of the coarser one is laid over the finer one.
//     That is the only way under a term, where "coarser" means the one of the higher quality.
//
// Only those that keep the limits, and that no other partition dominates, are added. One with a low
// count is often dominated by one that also cuts off crumbs, and is then kept as a spare.

#include "mocd/base/tuning.hpp"
#include "mocd/search/archive.hpp"
#include "mocd/search/offspring_runner.hpp"

namespace mocd::memetic {

/// A gap between two neighbours on the front is filled if their f1 differs by more than this, or
/// their community counts by more than a factor of 2.
inline const Tunable<double> kMaxGapCut{"max_gap_cut", 0.06};

struct FilledFront {
  /// The members of the archive, and the partitions that fill its gaps.
  Individuals members;
  Individuals spares;
};

/// Fills the archive's gaps. The low counts are merged from `base`, which may break the limits.
FilledFront with_gaps_filled(const Problem& problem, const Archive& archive, const Individual& base,
                             OffspringRunner& runner, Random& random, Scheduler& scheduler);

}  // namespace mocd::memetic
