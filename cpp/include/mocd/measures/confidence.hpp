#pragma once

#include <vector>

#include "mocd/graph/packed_labels.hpp"
#include "mocd/parallel/run.hpp"
#include "mocd/quality/problem.hpp"

namespace mocd {

/// For each node, from 0 to 1: the share of its weight that stays in its community, times the share
/// of that community that stays with it in fresh Leiden passes around `resolution`.
/// A negative edge counts as staying if it leaves. A fixed node, and one without edges, gets 1.
/// Throws `std::invalid_argument` if the labels do not fit the graph.
std::vector<double> confidence(const Problem& problem, const PackedLabels<Node>& partition,
                               double resolution, const RunOptions& options);

}  // namespace mocd
