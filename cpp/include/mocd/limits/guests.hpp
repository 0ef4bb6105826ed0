#pragma once

// Communities are connected, with one exception: where a graph has more components than the limits
// allow communities, the smallest components become *guests* of other communities.
//
// The allowed communities are apportioned to the components by their numbers of nodes, by
// Sainte-Laguë's method, and a component that gets none is a guest. Each guest is then *tied* to a
// node of another component, by an edge that is too light to change any score. The search sees a
// graph like any other.

#include <optional>

#include "mocd/quality/limits.hpp"

namespace mocd {

/// A copy of the problem with the ties, or nothing if the limits need none. `earlier` is empty, or
/// has each node's label in an earlier partition or `kNoLabel`. A guest is then tied to its earlier
/// community.
std::optional<Problem> with_guests_tied(const Problem& problem, const Limits& limits,
                                        const Labels& earlier = {});

}  // namespace mocd
