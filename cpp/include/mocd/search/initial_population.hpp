#pragma once

// The first partitions of the default search, at all resolutions.
//
// They come in an order that lets a time limit stop the search early:
//
//  1. Two Leiden passes give a good partition at γ = 1, or at the requested resolution. The pass
//     that renumbered the nodes serves as the first. Under limits this is left out, because the
//     partition would seldom keep them.
//  2. The caller's own initial partitions are added (given_partitions.hpp). Unless they can stand
//     in for them, sweeps (sweep.hpp) cover the whole range. If time is short, they take longer
//     strides.
//
// There are four independent sweeps. Each takes every fourth step of the resolution range, so that
// the partitions at neighbouring steps come from different sweeps. They therefore make different
// mistakes, which crossover can correct. A large graph has one sweep, whose neighbouring steps
// share their levels. It takes nearly every step (pace.hpp).
//
// Under limits, the partitions of the sweeps are repaired, except for those with far too many or
// too few communities. Singletons and the connected components are added if they keep the limits.

#include "mocd/base/tuning.hpp"
#include "mocd/leiden/arrangement.hpp"
#include "mocd/search/offspring_runner.hpp"
#include "mocd/search/request.hpp"
#include "mocd/search/resolution_range.hpp"

namespace mocd::memetic {

/// An initial partition is not repaired if it has this many times the communities allowed.
inline const Tunable<int> kMaxMergeFactor{"max_merge_factor", 64, 1};
/// Under a limit above `large_count`, a partition whose count is off by more than this factor is
/// not repaired either, unless its sweep would then give nothing. Such a repair is costly, and
/// keeps little of the partition.
inline const Tunable<double> kMaxRepairFactor{"max_repair_factor", 4, 1};

/// The partitions that a search keeps from its start to its end.
struct SearchState {
  Archive archive;
  /// The caller's initial partitions that keep the limits. They are candidates for the front even
  /// if the archive has dropped them to save room.
  Individuals given{};
  /// Under limits, the partitions of the sweeps before repair. Stability is measured against these:
  /// where a limit binds, the front stops changing with γ, and its own members would all look
  /// stable. A capacity of 0 keeps the envelope alone.
  Archive unconstrained{0};
  /// The partitions above the searched range of resolutions (gap_filling.hpp). They stay out of the
  /// archive, where they would take the room of coarser ones.
  Individuals fine_end{};
};

/// The first of the two stages. `communities` is the result of a pass at γ = 1, or is empty.
void add_first_partition(const Problem& problem, const SearchRequest& request, Labels communities,
                         OffspringRunner& runner, Archive& archive);

/// The second stage. Throws `std::invalid_argument` if it finds no partition within the limits.
void add_initial_population(const Arrangement& searched, const ResolutionRange& range,
                            const SearchRequest& request, OffspringRunner& runner,
                            SearchState& state);

}  // namespace mocd::memetic
