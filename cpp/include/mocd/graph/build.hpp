#pragma once

#include <cstddef>
#include <cstdint>

#include "mocd/graph/graph.hpp"

namespace mocd {

/// Borrowed arrays: edge i runs from `ends[2 * i]` to `ends[2 * i + 1]`.
struct EdgeList {
  std::size_t node_count = 0;
  std::size_t edge_count = 0;
  const std::int64_t* ends = nullptr;
  /// Null when every edge weighs 1.
  const double* weights = nullptr;
  bool directed = false;
  /// Whether weights may be negative.
  bool is_signed = false;
};

struct BuiltGraph {
  Graph graph;
  /// An undirected edge counts as half an arc each way, so one formula serves both kinds.
  Buffer<double> out_strengths;
  /// Empty when the graph is undirected or signed.
  Buffer<double> in_strengths;
  /// A weight of 1 in the graph is `unit` × 2^`exponent` of the caller's.
  double unit = 1;
  int exponent = 0;
};

/// Builds the graph in O(n + m), with neighbours in rising order.
///
/// Parallel edges add up and edges of weight zero are dropped. The result is the same to the bit
/// in any edge order, and after all weights are multiplied by a power of two.
/// Throws `std::invalid_argument` on an end out of range, or a weight that is not allowed.
BuiltGraph build_graph(const EdgeList& edges);

/// Whether the entries of a matrix, sorted by row and column and none repeated, equal their mirror
/// images to within a share of their size. O(n + m). It throws as `build_graph` does.
bool is_symmetric(const EdgeList& entries, double tolerance);

}  // namespace mocd
