#pragma once

// Whether a graph can meet the limits at all.
//
// Communities are connected, with one exception: where a graph has more components than the limits
// allow communities, the smallest components become *guests* of other communities.
//
// The allowed communities are apportioned to the components by their numbers of nodes, by
// Sainte-Laguë's method, and a component that gets none is a guest. Each guest is then *tied* to a
// node of another component, by an edge that is too light to change any score. The search sees a
// graph like any other.

#include <functional>
#include <optional>
#include <vector>

#include "mocd/quality/limits.hpp"
#include "mocd/quality/problem.hpp"

namespace mocd {

/// Throws `std::invalid_argument`, with the reason, if counting the nodes, the components or the
/// pieces around one node rules out every partition within the limits.
void check_feasible(const Limits& limits, const Problem& problem);

/// Finds each node whose removal would split its connected component, and calls `visit(node,
/// sizes)` with the sizes of the pieces that would be left. It is Hopcroft and Tarjan's depth-first
/// search, in O(n + m).
void for_each_cut_node(const Problem& problem,
                       const std::function<void(Node, const std::vector<Node>&)>& visit);

/// A copy of the problem with the ties, or nothing if the limits need none. `earlier` is empty, or
/// has each node's label in an earlier partition or `kNoLabel`. A guest is then tied to its earlier
/// community.
std::optional<Problem> with_guests_tied(const Problem& problem, const Limits& limits,
                                        const Labels& earlier = {});

}  // namespace mocd
