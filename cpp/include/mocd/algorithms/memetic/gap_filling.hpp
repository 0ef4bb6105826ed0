#pragma once

#include <functional>
#include <vector>

#include "mocd/algorithms/memetic/archive.hpp"
#include "mocd/algorithms/memetic/breeder.hpp"

namespace mocd::memetic {

/// Gives each worker its own.
using BreederOf = std::function<Breeder&(unsigned worker)>;

/// Adds partitions where the front jumps. They are the best at no γ, and so out of the ladder's
/// reach, but a user may want just their number of communities.
std::vector<IndividualPtr> with_gaps_filled(const Problem& problem, const Archive& archive,
                                            const BreederOf& breeder_of, Random& random,
                                            Workers& workers);

}  // namespace mocd::memetic
