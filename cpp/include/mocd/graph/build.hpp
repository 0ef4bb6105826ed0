#pragma once

#include "mocd/graph/rows.hpp"

namespace mocd {

struct BuiltGraph {
  Graph graph;
  /// The out-strengths. An undirected edge counts as half an arc each way, so one formula serves
  /// both kinds.
  Buffer<double> out_strengths;
  /// The in-strengths are empty when the graph is undirected or signed.
  Buffer<double> in_strengths;
  /// A weight of 1 in the graph is `unit` × 2^`exponent` of the caller's.
  double unit = 1;
  int exponent = 0;
};

/// Builds the graph in O(n + m), with neighbours in rising order.
///
/// Parallel edges add up and edges of weight zero are dropped. The result is the same to the bit in
/// any edge order, and after all weights are multiplied by a power of two.
BuiltGraph build_graph(const Rows& rows, Scheduler& scheduler);

/// The same. If the rows can serve as the adjacency just as they are, it takes over their memory.
/// With a `split`, they are this rank's rows, and the totals are those of all ranks.
BuiltGraph build_graph(OwnedRows rows, Scheduler& scheduler, Split split = {});

}  // namespace mocd
