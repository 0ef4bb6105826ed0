#pragma once

// Measures of a whole front, each with a source file of its own.

#include <cstddef>
#include <vector>

#include "mocd/leiden/arrangement.hpp"
#include "mocd/measures/solution.hpp"
#include "mocd/parallel/run.hpp"

namespace mocd {

/// The window of stability reaches this far in ln γ, either way.
inline constexpr double kStabilityReach = 1;

/// Gives each solution its mean similarity with the best of `references` at γ', for ln γ' within
/// `kStabilityReach` of ln γ. γ is where that is highest, among those at which the solution is the
/// best of `solutions`. One that is nowhere the best has a neighbour's stability, times their
/// similarity. With no references, the solutions themselves are used.
/// It compares a few hundred pairs of partitions, in which the nodes have these `weights`.
void measure_stability(std::vector<Solution>& solutions, const std::vector<Solution>& references,
                       const Buffer<double>& weights, Run& run);

/// Whether a random graph with these degrees is expected to have fewer than one partition as
/// modular as some solution is, at its sizes.
///
/// Weights are no counts of independent events, so the test counts positive edges: all of them, the
/// heavier half, the heaviest quarter and so on. It leaves out the trees that hang off the graph,
/// which any partition can keep whole. Usually O(m); O(m) for each solution where the answer is no.
bool shows_structure(const Arrangement& searched, const std::vector<Solution>& solutions,
                     Scheduler& scheduler);

/// Strictly nested partitions, coarse to fine.
///
/// `scales` go from coarse to fine, and `scales[anchor]` is kept as it is: coarser scales gather
/// its communities, and finer ones divide them. Any community above `max_size` is divided further.
/// One that a level leaves whole is never divided again. Throws `std::invalid_argument` if the
/// scales do not fit the graph, or `max_size` is 0.
std::vector<Solution> nest_scales(const Problem& problem, const std::vector<Solution>& scales,
                                  std::size_t anchor, Node max_size, const RunOptions& options);

}  // namespace mocd
