#pragma once

// The primary communities of CDRME. Let d be the mean degree of the n nodes that have an edge, and
// sim(u, v) the number of common neighbours of u and v, plus 1 if they are adjacent.
//
//     each node has a weight, which is its degree at first
//     repeat n / d times:
//         draw a new centre c, with a probability proportional to its weight
//         make random walks of L = degree(c) + d steps from c. A step goes to a neighbour with a
//             probability proportional to exp(the number of common neighbours)
//         keep the L most visited nodes, and divide the weight of each by its visits
//     a node's similarity to c is its mean sim to those nodes, weighted by their visits, and scaled
//         so that the highest over all nodes is 1
//     each node joins its most similar centre

#include "mocd/base/random.hpp"
#include "mocd/graph/labels.hpp"
#include "mocd/parallel/run.hpp"

namespace mocd::cdrme_steps {

struct Assignment {
  Labels labels;
  /// How firmly each node is attached to its community, from 0 to 1.
  Buffer<float> similarities;
};

/// For each arc, the number of neighbours that its ends have in common. Neighbours must be sorted.
Buffer<Node> common_neighbours(const Graph& graph, Scheduler& scheduler);

/// Finds the primary communities. The graph must have an edge. A node that is similar to no centre
/// joins the nearest node that is, with the similarity 0. The components without a centre share one
/// further label.
///
/// A centre reads all rows within two steps of its most visited nodes, which near a hub is much of
/// the graph. So when the time is up, no more are drawn, and those that are left get no other
/// members.
Assignment primary_communities(const Graph& graph, unsigned walks, Random& random, Run& run);

}  // namespace mocd::cdrme_steps
