#pragma once

// The rows of a graph after some edges and nodes have come and gone. Only the changed edges are
// sorted. They are merged into the rows that they belong to, and all other rows are copied.

#include "mocd/graph/rows.hpp"

namespace mocd {

struct GraphEdit {
  /// For each old node, its new number or −1. The numbers must rise. Null if no node is removed.
  const std::int64_t* positions = nullptr;
  /// The edges that go and come. Both lists are in the new numbering, and have the new number of
  /// nodes. Edges are removed first.
  EdgeList removed;
  EdgeList added;
};

/// The rows of `graph` after the edit. It is undirected and unsigned, and its rows rise. Its
/// weights are multiplied by `unit` × 2^`exponent`. Throws `std::invalid_argument` if the edit does
/// not fit it.
OwnedRows edited_rows(const Graph& graph, double unit, int exponent, const GraphEdit& edit,
                      Scheduler& scheduler);

}  // namespace mocd
