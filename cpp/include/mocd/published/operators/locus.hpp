#pragma once

// The locus encoding: each node's gene names a neighbour, and the connected pieces of those links
// are the communities. An isolated node names itself.

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>

#include "mocd/base/random.hpp"
#include "mocd/graph/labels.hpp"
#include "mocd/published/operators/subset_sampler.hpp"

namespace mocd {

using Genes = Buffer<Node>;

inline Node random_neighbour(const Graph& graph, Node node, Random& random) {
  const Node degree = graph.degree(node);
  return degree == 0 ? node : graph.neighbours[graph.offsets[node] + random.below(degree)];
}

inline void randomise_genes(const Graph& graph, Random& random, Genes& genes) {
  genes.resize(graph.node_count());
  for (Node node = 0; node < graph.node_count(); ++node) {
    genes[node] = random_neighbour(graph, node, random);
  }
}

/// Labels the communities from 0 without gaps, and returns their number. Decoding works by pointer
/// jumping, which keeps the communities, and shortens the one cycle of each to a root that names
/// itself. Two rounds leave few paths to follow, where a union-find would mispredict at most nodes.
inline Node decode_genes(const Genes& genes, Labels& labels, Buffer<Node>& scratch) {
  labels.copy_from(genes);
  Node* const link = labels.data();
  const std::size_t size = labels.size();
  for (int round = 0; round < 2; ++round) {
#pragma GCC unroll 4
    for (std::size_t node = size; node-- > 0;) {
      link[node] = link[link[node]];
    }
  }
  scratch.resize_unset(size);
  Node count = 0;
  for (std::size_t node = 0; node < size; ++node) {
    Node root = link[node] = link[link[node]];
    while (MOCD_RARELY(link[root] != root)) {
      root = link[node] = link[root] = link[link[root]];
    }
    scratch[node] = count;
    count += root == node ? 1 : 0;
  }
#pragma GCC unroll 4
  for (std::size_t node = 0; node < size; ++node) {
    link[node] = scratch[link[node]];
  }
  return count;
}

/// Uniform crossover: each gene comes from either parent. `child` holds the first parent.
inline void uniform_crossover(Genes& child, const Genes& other, Random& random) {
  // With a table in place of shifts, the compiler vectorises the loop.
  static constexpr auto kBits = [] {
    std::array<std::uint32_t, 32> bits{};
    for (std::size_t bit = 0; bit < bits.size(); ++bit) {
      bits[bit] = std::uint32_t{1} << bit;
    }
    return bits;
  }();
  for (std::size_t first = 0; first < child.size(); first += kBits.size()) {
    const auto coins = static_cast<std::uint32_t>(random.next());
    const std::size_t length = std::min(kBits.size(), child.size() - first);
    for (std::size_t bit = 0, node = first; bit < length; ++bit, ++node) {
      child[node] ^= (child[node] ^ other[node]) & -static_cast<Node>((coins & kBits[bit]) != 0);
    }
  }
}

/// The genes between two random points come from the other parent. `places` gives each node's
/// place on the chromosome.
inline void two_point_crossover(Genes& child, const Genes& other, const Buffer<Node>& places,
                                Random& random) {
  const Node one = random.below(static_cast<Node>(child.size()) + 1);
  const Node two = random.below(static_cast<Node>(child.size()) + 1);
  const Node first = std::min(one, two);
  const Node length = std::max(one, two) - first;
  for (std::size_t node = 0; node < child.size(); ++node) {
    child[node] ^= (child[node] ^ other[node]) & -static_cast<Node>(places[node] - first < length);
  }
}

/// Repairs the genes after nodes have moved. Each gene that names a node of another community gets
/// a neighbour in its own, where there is one.
inline void follow_labels(const Graph& graph, const Labels& labels, Genes& genes,
                          Buffer<Node>& scratch) {
  constexpr std::size_t kAhead = 12;
  Buffer<Node>& strays = scratch;
  strays.resize(genes.size());
  std::size_t count = 0;
  for (Node node = 0; node < graph.node_count(); ++node) {
    strays[count] = node;
    count += labels[genes[node]] != labels[node] ? 1 : 0;
  }
  for (std::size_t place = 0; place < count; ++place) {
    graph.prefetch_neighbours(strays[std::min(place + kAhead, count - 1)]);
    const Node node = strays[place];
    // A link to a node that links back closes a cycle, and cuts the pair off from the rest.
    int best = 0;
    for (Offset arc = graph.offsets[node]; arc < graph.offsets[node + 1] && best < 2; ++arc) {
      const Node other = graph.neighbours[arc];
      if (labels[other] != labels[node]) {
        continue;
      }
      const bool links_back = genes[other] == node || genes[genes[other]] == node;
      if (const int merit = links_back ? 1 : 2; merit > best) {
        best = merit;
        genes[node] = other;
      }
    }
  }
}

/// Mutation: each gene that the sampler picks gets a random neighbour.
inline void mutate_genes(const Graph& graph, const SubsetSampler& sampler, Random& random,
                         Genes& genes, Buffer<Node>& scratch) {
  scratch.resize(genes.size() + SubsetSampler::kSlack);
  const std::size_t count = sampler.sample(0, graph.node_count(), random, scratch.data());
  for (std::size_t pick = 0; pick < count; ++pick) {
    genes[scratch[pick]] = random_neighbour(graph, scratch[pick], random);
  }
}

}  // namespace mocd
