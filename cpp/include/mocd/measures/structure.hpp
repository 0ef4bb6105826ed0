#pragma once

#include <vector>

#include "mocd/leiden/arrangement.hpp"
#include "mocd/measures/solution.hpp"
#include "mocd/parallel/scheduler.hpp"

namespace mocd {

/// Whether a random graph with these degrees is expected to have fewer than one partition as
/// modular as some solution is, at its sizes.
///
/// Weights are no counts of independent events, so the test counts positive edges: all of them, the
/// heavier half, the heaviest quarter and so on. It leaves out the trees that hang off the graph,
/// which any partition can keep whole. Usually O(m); O(m) for each solution where the answer is no.
bool shows_structure(const Arrangement& searched, const std::vector<Solution>& solutions,
                     Scheduler& scheduler);

}  // namespace mocd
