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
#include "mocd/graph/effort.hpp"
#include "mocd/quality/limits.hpp"

namespace mocd {

/// When a repair gives up: after this many rounds, or once it has taken this much work. If the run
/// is overdue (see `Context`), that work is at most twice `cutting_work`.
struct RepairBudget {
  int rounds;
  double work = std::numeric_limits<double>::infinity();
};

/// The most work that one round spends on cutting. It is a quarter as much once the run is overdue.
std::uint64_t cutting_work(const Problem& problem, const Effort& effort);

/// Where it has a choice, it loses little of Q(γ). Returns false if it gives up.
bool repair(const Problem& problem, const Limits& limits, double resolution, RepairBudget budget,
            Random& random, Effort& effort, Labels& labels);

}  // namespace mocd
