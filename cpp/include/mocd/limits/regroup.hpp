#pragma once

#include "mocd/leiden/leiden.hpp"

namespace mocd {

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
