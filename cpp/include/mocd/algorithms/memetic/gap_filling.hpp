#pragma once

// The last step of the default search: it adds partitions where one member of the front is followed
// by a much finer one. Such partitions are the best at no γ, so no mating aims at them, but a user
// may want just their number of communities. There are two ways to make them:
//
//   - At the coarse end, the communities of the finer one are merged pair by pair, which gives
//     every count in between.
//   - Elsewhere, a random half of the communities of the coarser one is laid over the finer one.
//
// Only those that keep the limits, and that no other partition dominates, are added.

#include <functional>
#include <vector>

#include "mocd/algorithms/memetic/archive.hpp"
#include "mocd/algorithms/memetic/breeder.hpp"

namespace mocd::memetic {

/// Returns the breeder of a worker thread.
using BreederOf = std::function<Breeder&(unsigned worker)>;

/// The members of the archive, and the partitions that fill its gaps.
std::vector<IndividualPtr> with_gaps_filled(const Problem& problem, const Archive& archive,
                                            const BreederOf& breeder_of, Random& random,
                                            const Context& context);

}  // namespace mocd::memetic
