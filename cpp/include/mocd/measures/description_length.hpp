#pragma once

// The description length of a partition, and its parts, which the test of structure uses too.

#include <cmath>

#include "mocd/quality/problem.hpp"

namespace mocd {

/// ln(number!). `std::lgamma` will not do, because it writes to a global that threads would share.
inline double log_factorial(Node number) {
  constexpr Node kLargestExact = 20;
  if (number <= kLargestExact) {
    double product = 1;
    for (Node factor = 2; factor <= number; ++factor) {
      product *= factor;
    }
    return std::log(product);
  }
  constexpr double kHalfLogTwoPi = 0.9189385332046727;
  const double n = number;
  return ((n + 0.5) * std::log(n)) - n + kHalfLogTwoPi + (1 / (12 * n)) - (1 / (360 * n * n * n));
}

/// The divergence of the share of the weight inside communities from the share that is expected.
inline double evidence_per_edge(const Terms& terms) {
  const auto surprise = [](double observed, double expected) {
    return observed > 0 && expected > 0 ? observed * std::log(observed / expected) : 0;
  };
  return surprise(1 - terms.intra, terms.inter) + surprise(terms.intra, 1 - terms.inter);
}

/// The nats that name each node's community. Sizes of 0 count for nothing.
inline double label_cost(const Buffer<Node>& sizes) {
  Node nodes = 0;
  Node communities = 0;
  double within_communities = 0;
  for (const Node size : sizes) {
    nodes += size;
    communities += size > 0 ? 1 : 0;
    within_communities += size > 1 ? log_factorial(size) : 0;
  }
  if (nodes == 0) {
    return 0;
  }
  const double which_nodes = log_factorial(nodes) - within_communities;
  const double which_sizes = log_factorial(nodes - 1) - log_factorial(communities - 1) -
                             log_factorial(nodes - communities);
  return which_nodes + which_sizes;
}

struct Description {
  double length = 0;
  /// The part of the length that names each node's community: the last two terms below.
  double label_cost = 0;
};

/// The nats that a degree-corrected planted-partition model takes to describe the graph and the
/// partition, less those that one community takes. `terms` is the partition's (f1, f2).
///
///     L = −m·[(1−f1)·ln((1−f1)/f2) + f1·ln(f1/(1−f2))] + ln(N!/Π n_c!) + ln C(N−1, k−1)
///
/// m is `Graph::informative_edges`. Isolated nodes count for nothing.
inline Description describe(const Problem& graph, const Labels& labels, Node label_count,
                            const Terms& terms) {
  const auto size_of = [&](Node node) { return graph.strength(node) > 0 ? graph.size(node) : 0; };
  const double cost = label_cost(sum_by_label(labels, label_count, size_of));
  return {cost - (graph.informative_edges * evidence_per_edge(terms)), cost};
}

}  // namespace mocd
