#pragma once

// The default search: a memetic algorithm, that is, a genetic algorithm whose children are improved
// by local search. It minimises HP-MOCD's two objectives (Santos and others 2025), f1 and f2 (see
// quality/problem.hpp). Since Q(γ) = 1 − f1 − γ·f2, their Pareto front holds the best partition at
// every γ.
//
//     archive = singletons, the components, a partition at γ = 1, and the caller's partitions
//     unless the graph is large: add the partitions of four sweeps      sweep.hpp
//     until the front is complete, and the budget or the time is spent:
//         take the intervals of γ in which most can be gained           interval_queue.hpp
//         in parallel: a mating makes the children of each              breeder.hpp
//         add the children to the archive, and drop dominated members   archive.hpp
//     add partitions where neighbours on the front are far apart        gap_filling.hpp
//     score the front, and measure the stability of its members         result.hpp
//
// The caller's limits come into force once the front is complete. The first generation ends
// with the turn of the loop that follows, and each later turn is a generation.
//
// On a *large* graph (`Effort::is_large`), memory allows only one mating at a time. All threads
// then share its steps.
//
// Invariants: the best quality at any γ never falls, but when the limits come into force. Each task
// has a random stream of its own, so the front is the same on any number of threads and MPI ranks,
// unless a time limit stops the search.

#include "mocd/base/tuning.hpp"
#include "mocd/parallel/run.hpp"
#include "mocd/search/archive.hpp"
#include "mocd/search/request.hpp"
#include "mocd/search/result.hpp"

namespace mocd {

/// The budget of work is this multiple of what it took to complete the front, which shows how hard
/// the graph is. It is at least `min_budget`, and at most `max_budget` or an eighth more than that
/// work.
inline const Tunable<double> kBudgetFactor{"budget_factor", 4.4};
inline const Tunable<double> kMaxBudget{"max_budget", 7e8};
/// The search has stalled after this many generations in a row without a gain. A graph of under
/// 15 times as many nodes has few local optima, and gets fewer.
inline const Tunable<int> kMaxFailures{"max_failures", 4, 2};
/// The caller's partitions make a *warm start* if there are many, and their Q at the main
/// resolution is this close to that of a new partition. The budget is then half as high.
inline const Tunable<double> kMaxWarmLoss{"max_warm_loss", 0.05};

/// The defaults of `hpmocd`, for the searches that call it.
inline constexpr Breeding kUsualBreeding{100, 3, 1, 1};

/// How many matings run at once on a graph whose scan takes this work (see `Effort`).
std::size_t concurrent_tasks(std::uint64_t scan_work, const Tuning& tuning = kDefaultTuning);

/// Runs the search. Throws `std::invalid_argument` if it finds no partition within the limits.
Result hpmocd_memetic(const Problem& problem, const Breeding& breeding,
                      const SearchRequest& request, const RunOptions& options);

/// Whether the shortest run of that search finds structure (see `shows_structure`). Any other
/// search asks this if its own partitions show none, since it may just have failed to find it.
bool has_structure(const Problem& problem, const RunOptions& options);

namespace memetic {

/// The partitions that the search finds as one stage of a longer run, in which it counts no
/// generations. It takes this `share` of its usual budget. With 0, it ends after the first
/// partitions and their repair.
Individuals search_as_stage(const Arrangement& searched, const SearchRequest& request, double share,
                            Run& run);

}  // namespace memetic
}  // namespace mocd
