#pragma once

// The first partitions that keep the caller's limits.
//
// A search from singletons cannot start within a limit on the count or a least size. So the front
// is first explored without limits, and its partitions are then repaired, except for those with far
// too many or too few communities. Under `max_size`, a pass from singletons that keeps it takes the
// place of each, since cutting a large community along spanning trees gives poor parts.

#include "mocd/search/offspring_runner.hpp"

namespace mocd::memetic {

/// Repairs the partitions of `free`, each at its resolution and in their order, and adds them to
/// `archive`. Throws `std::invalid_argument` if the archive is still empty after a last attempt.
void add_repaired(const Problem& problem, const Limits& limits, const std::vector<Target>& free,
                  OffspringRunner& runner, Run& run, Archive& archive);

}  // namespace mocd::memetic
