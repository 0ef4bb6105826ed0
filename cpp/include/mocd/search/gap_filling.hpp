#pragma once

// The last step of the default search: it adds partitions where one member of the front is followed
// by a much finer one. Such partitions are the best at no γ, so no mating aims at them, but a user
// may want just their number of communities. There are three ways to make them:
//
//   - For the *low counts*, the communities of a partition of high modularity are merged pair by
//     pair. The coarse end of the front is no use here, since it holds giants with a few crumbs.
//   - Between finer members that still have a low count, the same is done to the finer one.
//   - Elsewhere, a random half of the communities of the coarser one is laid over the finer one.
//
// Only those that keep the limits, and that no other partition dominates, are added. One with a low
// count is often dominated by one that also cuts off crumbs, and is then kept as a spare.
//
// The front also gets a *fine end*: the partitions above the searched range, where only a few
// nodes of low strength still share a community. One Leiden pass for each step is enough there.

#include "mocd/base/tuning.hpp"
#include "mocd/search/archive.hpp"
#include "mocd/search/offspring_runner.hpp"

namespace mocd::memetic {

/// Each of this many lowest community counts is offered, by merging.
inline const Tunable<int> kCoarseCounts{"coarse_counts", 12};
/// No gap is filled by more merges than this, since the time can grow with their square.
inline const Tunable<int> kMaxGapMerges{"max_gap_merges", 1024};
/// A gap between two neighbours on the front is filled if their f1 differs by more than this, or
/// their community counts by more than the factor.
inline const Tunable<double> kMaxGapCut{"max_gap_cut", 0.06};
inline const Tunable<double> kMaxGapCountFactor{"max_gap_count_factor", 2};
/// The rounds of such filling. Each about halves the gaps.
inline const Tunable<int> kGapRounds{"gap_rounds", 4};

/// The partitions of the fine end, up to where next to no weight is left inside communities.
Individuals fine_end(const Problem& problem, const ResolutionRange& range, OffspringRunner& runner);

struct FilledFront {
  /// The members of the archive, and the partitions that fill its gaps.
  Individuals members;
  Individuals spares;
};

/// Fills the archive's gaps. The low counts are merged from `base`, which may break the limits.
FilledFront with_gaps_filled(const Problem& problem, const Archive& archive, const Individual& base,
                             OffspringRunner& runner, Random& random, Scheduler& scheduler);

}  // namespace mocd::memetic
