#pragma once

// How well each community survives a perturbation of the graph.
//
//     for each of 8 trials:
//         multiply the weight of each edge by an exponential variate of mean 1
//         move ln γ by up to ±0.35, evenly over the trials
//         make two Leiden passes from singletons
//         give each community its highest Jaccard index with a community of that trial
//     robustness = the mean over the trials
//
// The Jaccard index of two sets of nodes is the size of their intersection over that of their
// union. Exponential weights are the Bayesian bootstrap (Rubin 1981) of the edges, and the mean
// Jaccard index is Hennig's (2007) measure of the stability of a cluster.

#include <vector>

#include "mocd/graph/packed_labels.hpp"
#include "mocd/parallel/run.hpp"
#include "mocd/quality/problem.hpp"

namespace mocd {

/// The robustness of each label, from 0 to 1. Throws `std::invalid_argument` if the labels do not
/// fit the graph.
std::vector<double> robustness(const Problem& problem, const PackedLabels<Node>& partition,
                               double resolution, const RunOptions& options);

}  // namespace mocd
