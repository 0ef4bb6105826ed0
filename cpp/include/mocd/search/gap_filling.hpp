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

#include <functional>
#include <vector>

#include "mocd/search/archive.hpp"
#include "mocd/search/offspring_runner.hpp"

namespace mocd::memetic {

/// Returns the breeder of a worker thread.
using BreederOf = std::function<Breeder&(unsigned worker)>;

/// The partitions of the fine end, up to where next to no weight is left inside communities.
std::vector<IndividualPtr> fine_end(const Problem& problem, const ResolutionRange& range,
                                    OffspringRunner& runner);

struct FilledFront {
  /// The members of the archive, and the partitions that fill its gaps.
  std::vector<IndividualPtr> members;
  std::vector<IndividualPtr> spares;
};

/// The low counts are merged from `base`, which need not keep the limits.
FilledFront with_gaps_filled(const Problem& problem, const Archive& archive, const Individual& base,
                             const BreederOf& breeder_of, Random& random, const Context& context);

}  // namespace mocd::memetic
