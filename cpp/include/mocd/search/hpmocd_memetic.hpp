#pragma once

// The default search: a memetic algorithm, that is, a genetic algorithm whose children are improved
// by local search. It minimises HP-MOCD's two objectives (Santos and others 2025), f1 and f2 (see
// quality/problem.hpp). Since Q(γ) = 1 − f1 − γ·f2, their Pareto front holds the best partition at
// every γ.
//
//     archive = a partition at γ = 1, then at all γ                     initial_population.hpp
//     for each generation:
//         choose parents for each band of resolutions that is due       resolution_schedule.hpp
//         in parallel: each mating makes its children                   breeder.hpp
//         add the children to the archive, and drop dominated members   archive.hpp
//     add the finest partitions, and others where gaps are wide         gap_filling.hpp
//     score the front, and measure the stability of its members         result.hpp
//
// By default the generations end when the budget of work is spent, or when no band gains any more.
//
// On a *large* graph (`Effort::is_large`) the budget allows one sweep and few matings, and memory
// allows few of them at once. All threads then share the steps of each.
//
// Invariants: every member of the archive keeps the limits and the fixed nodes, and the best
// quality at any γ never falls. Each task has a random stream of its own, so the front is the same
// on any number of threads and MPI ranks, unless a time limit stops the search.

#include "mocd/base/tuning.hpp"
#include "mocd/parallel/run.hpp"
#include "mocd/search/request.hpp"
#include "mocd/search/result.hpp"

namespace mocd {

/// As many sweeps or matings run at once as keeps the sum of one scan for each under this. Their
/// memory grows with that sum.
inline const Tunable<double> kMaxConcurrentScanWork{"max_concurrent_scan_work", 1 << 25};
/// This many times as many partitions are scored at once, which takes far less memory.
inline const Tunable<int> kConcurrentScoringFactor{"concurrent_scoring_factor", 16, 1, 1024};

/// How many sweeps or matings may run at once on a graph whose scan takes this work (see `Effort`).
std::size_t concurrent_tasks(std::uint64_t scan_work, const Tuning& tuning = kDefaultTuning);

/// Runs the search. Throws `std::invalid_argument` if it finds no partition within the limits.
Result hpmocd_memetic(const Problem& problem, const Breeding& breeding,
                      const SearchRequest& request, const RunOptions& options);

}  // namespace mocd
