#pragma once

// Brings a partition within the limits on the number and the sizes of its communities.
//
//     until the limits hold:                                          one turn is a *round*
//         split each community into its connected components
//         merge communities that are too small, or too many, into their best neighbours
//         cut communities that are too large, or too few, along random spanning trees
//
// Whether connected communities can meet given limits is NP-hard to decide, so it may give up. With
// negative weights communities need not be connected, and it then deals the nodes out to
// communities of allowed sizes instead.

#include <cstdint>
#include <limits>

#include "mocd/base/random.hpp"
#include "mocd/base/tuning.hpp"
#include "mocd/graph/effort.hpp"
#include "mocd/leiden/leiden.hpp"
#include "mocd/quality/limits.hpp"

namespace mocd {

/// The rounds of merging and cutting after which a repair gives up.
inline constexpr int kRepairRounds = 6;
/// The same for a last attempt, which its work usually ends first.
inline constexpr int kLastRepairRounds = 2000;
/// Within this many merges of the allowed count, repair merges the best pair. Before that it
/// merges the smallest community into its best neighbour, which is cheaper.
inline const Tunable<int> kCarefulMerges{"careful_merges", 256};
/// One round of repair stops cutting after the work of this many scans of the graph.
inline const Tunable<int> kMaxCuttingScans{"max_cutting_scans", 64, 1};
/// A repair gives up after the work of this many scans, or `min_budget` if that is more. That
/// happens where a hub rules the limits out.
inline const Tunable<int> kMaxFailedScans{"max_failed_scans", 192, 1};
/// `regroup` starts from a pass at γ / 2^k, with a random k under this.
inline const Tunable<int> kRegroupHalvings{"regroup_halvings", 4, 1, 30};
/// `regroup` then anneals for this many steps. At first a step may lose `regroup_loss` typical
/// edges.
inline const Tunable<int> kRegroupSteps{"regroup_steps", 3000};
inline const Tunable<double> kRegroupLoss{"regroup_loss", 6};
/// With more communities than this, those steps reach too few of them, and `regroup` is not used.
inline const Tunable<int> kLargeCount{"large_count", 1000};

/// When a repair gives up: after this many rounds, or once it has taken this much work. If the run
/// is overdue (see `Context`), that work is at most twice `cutting_work`.
struct RepairBudget {
  int rounds;
  double work = std::numeric_limits<double>::infinity();
};

/// The work after which an attempt to meet the limits gives up.
inline double last_repair_work(const Problem& problem, const Tuning& tuning) {
  return std::max(tuning[kMaxFailedScans] * static_cast<double>(Effort::of_scan(problem)),
                  tuning[kMinBudget]);
}

/// The most work that one round spends on cutting. It is a quarter as much once the run is overdue.
std::uint64_t cutting_work(const Problem& problem, const Effort& effort);

/// Brings `labels` within the limits, at little loss of Q(γ). Returns false if it gives up.
bool repair(const Problem& problem, const Limits& limits, double resolution, RepairBudget budget,
            Random& random, Effort& effort, Labels& labels);

/// Looks for the best way to put connected groups of nodes into the number of communities that
/// `settings.limits` allows. It heeds no limit on size.
///
/// With few communities, the best ways differ by large moves that Leiden does not make. So this
/// tries from scratch, and then anneals with MOGGA+'s moves, which keep the count and
/// connectedness, but know no signs, layers or fixed nodes. `labels` holds the groups, numbered
/// 0..count-1. Returns false, and leaves them, if it finds no way.
bool regroup(const Problem& problem, Node count, const MoveSettings& settings, Leiden& leiden,
             Effort& effort, Random& random, Labels& labels);

}  // namespace mocd
