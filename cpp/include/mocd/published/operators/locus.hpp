#pragma once

// The locus encoding: each node's gene names a neighbour, and the connected pieces of those links
// are the communities. An isolated node names itself.

#include <cstddef>
#include <vector>

#include "mocd/base/random.hpp"
#include "mocd/graph/graph.hpp"
#include "mocd/graph/labels.hpp"
#include "mocd/published/operators/subset_sampler.hpp"

namespace mocd {

using Genes = Buffer<Node>;

inline Node random_neighbour(const Graph& graph, Node node, Random& random) {
  const Node degree = graph.degree(node);
  return degree == 0 ? node : graph.neighbours[graph.offsets[node] + random.below(degree)];
}

void randomise_genes(const Graph& graph, Random& random, Genes& genes);

/// Labels the communities from 0 without gaps, and returns their number.
Node decode_genes(const Genes& genes, Labels& labels, Buffer<Node>& scratch);

/// Uniform crossover: each gene comes from either parent. `child` holds the first parent.
void uniform_crossover(Genes& child, const Genes& other, Random& random);

/// The genes between two random points come from the other parent. `places` gives each node's
/// place on the chromosome.
void two_point_crossover(Genes& child, const Genes& other, const Buffer<Node>& places,
                         Random& random);

/// Repairs the genes after nodes have moved. Each gene that names a node of another community gets
/// a neighbour in its own, where there is one.
void follow_labels(const Graph& graph, const Labels& labels, Genes& genes, Buffer<Node>& scratch);

/// Each gene that the sampler picks names a random neighbour.
void mutate_genes(const Graph& graph, const SubsetSampler& sampler, Random& random, Genes& genes,
                  Buffer<Node>& scratch);

}  // namespace mocd
