#pragma once

#include <functional>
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

}  // namespace mocd
