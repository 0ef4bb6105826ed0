#pragma once

// The first partitions of the default search, at all resolutions.
//
// A *sweep* starts from singletons at the highest resolution, and then lowers the resolution again
// and again. At each one it makes a Leiden pass from its last partition, on a contracted graph that
// gets coarser as the communities grow. That is far cheaper than a pass from singletons. A copy of
// the result is uncoarsened, and goes to the archive.
//
// There are four independent sweeps. Each takes every fourth step of the resolution range, so that
// the partitions at neighbouring steps come from different sweeps. They therefore make different
// mistakes, which crossover can correct. Under limits, their partitions are repaired, except for
// those with far too many or too few communities.
//
// Singletons, the connected components, and the caller's own initial partitions are added too, if
// they keep the limits.

#include <vector>

#include "mocd/algorithms/memetic/offspring_runner.hpp"
#include "mocd/algorithms/memetic/resolution_range.hpp"
#include "mocd/algorithms/search_request.hpp"
#include "mocd/problem/arrangement.hpp"

namespace mocd::memetic {

/// The partitions that a search keeps from its start to its end.
struct SearchState {
  Archive archive;
  /// The caller's initial partitions that keep the limits. They are candidates for the front even
  /// if the archive has dropped them to save room.
  std::vector<IndividualPtr> given{};
  /// Under limits, the partitions of the sweeps before repair. Stability is measured against these:
  /// where a limit binds, the front stops changing with γ, and its own members would all look
  /// stable. A capacity of 0 keeps the envelope alone.
  Archive unconstrained{0};
};

/// Fills `state`. Throws `std::invalid_argument` if it finds no partition within the limits.
void add_initial_population(const Arrangement& searched, const ResolutionRange& range,
                            const SearchRequest& request, OffspringRunner& runner,
                            SearchState& state);

}  // namespace mocd::memetic
