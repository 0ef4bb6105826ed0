#pragma once

// Refinement, the second phase of the Leiden algorithm (Traag, Waltman and van Eck 2019). It
// divides each community into groups, which become the nodes of the next level.
//
//     start with each node as a group of its own
//     for each community, and each of its nodes in a random order:
//         if the node is still alone:
//             move it to the adjacent group of the same community that gains most, if any gains
//
// The paper picks a random group, weighted by gain, among those that are well connected. Taking the
// best one is faster, and the order of the nodes is random already.
//
// Invariant: every group lies within one community and is connected, because a node only joins a
// group that it has an edge to, and no node leaves a group that others have joined. Communities do
// not affect each other, so threads refine them side by side with the same result.
//
// A community is *shared* if it holds much of a large graph, or if the graph is split. Its order is
// then cut into sub-rounds. In each, all threads and ranks choose groups for their own nodes. Those
// choices are then applied in order, each if its node is still alone and still gains.

#include "mocd/base/random.hpp"
#include "mocd/base/tuning.hpp"
#include "mocd/graph/effort.hpp"
#include "mocd/quality/problem.hpp"

namespace mocd {

/// With negative weights, refinement is abandoned if groups per node exceed this.
inline const Tunable<double> kMaxSignedGroupShare{"max_signed_group_share", 0.9};

/// Divides the communities 0..count-1 into `groups`, which are numbered community by community, and
/// returns their number.
///
/// With negative weights a community need not be connected, and refinement may leave nearly all
/// nodes alone. In that case the groups are the communities themselves.
Node refine(const Problem& problem, double resolution, const Labels& labels, Node count,
            Effort& effort, Random& random, Labels& groups);

}  // namespace mocd
