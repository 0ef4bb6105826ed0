#pragma once

// Measures of one partition, each with a source file of its own. All throw `std::invalid_argument`
// if the labels do not fit the graph.

#include <vector>

#include "mocd/graph/packed_labels.hpp"
#include "mocd/parallel/run.hpp"
#include "mocd/quality/problem.hpp"

namespace mocd {

/// The confidence of each node, from 0 to 1: the share of its weight that stays in its community,
/// times the share of that community that stays with it in fresh Leiden passes around `resolution`.
/// A negative edge counts as staying if it leaves. A fixed node, and one without edges, gets 1.
std::vector<double> confidence(const Problem& problem, const PackedLabels<Node>& partition,
                               double resolution, const RunOptions& options);

/// The robustness of each community, from 0 to 1: how well it survives a perturbation of the graph.
std::vector<double> robustness(const Problem& problem, const PackedLabels<Node>& partition,
                               double resolution, const RunOptions& options);

struct Membership {
  Node node;
  Node label;
};

/// The other communities that nodes are linked to well beyond chance, by positive edges. They turn
/// the partition into a cover, in one pass over the edges.
std::vector<Membership> further_memberships(const Problem& problem,
                                            const PackedLabels<Node>& partition,
                                            const RunOptions& options);

}  // namespace mocd
