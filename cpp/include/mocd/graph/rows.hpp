#pragma once

// The forms in which a graph comes to the core.

#include <cstddef>
#include <cstdint>

#include "mocd/graph/graph.hpp"
#include "mocd/parallel/scheduler.hpp"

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

  /// Calls `add(node, target, weight)` for the arcs of an edge, as `Rows` has them.
  template <class Add>
  void for_each_arc(std::size_t edge, Add& add) const {
    const auto from = static_cast<Node>(ends[2 * edge]);
    const auto to = static_cast<Node>(ends[(2 * edge) + 1]);
    const double weight = weights != nullptr ? weights[edge] : 1;
    add(from, to, weight);
    if (from != to) {
      add(to, from, directed && !is_signed ? -weight : weight);
    }
  }
};

/// Borrowed arrays with each edge from both its ends, and a loop once. No row's targets fall. In a
/// directed graph, a negative weight marks an arc that comes in.
struct Rows {
  Node node_count = 0;
  const Offset* offsets = nullptr;
  const Node* targets = nullptr;
  /// Null when every edge weighs 1.
  const double* weights = nullptr;
  bool directed = false;

  /// So many nodes are worth a piece of work. It does not depend on the threads, so that sums do
  /// not.
  [[nodiscard]] std::size_t nodes_a_piece() const {
    constexpr std::size_t kArcsAPiece = 1U << 13;
    return 1 + (kArcsAPiece * node_count / (offsets[node_count] + node_count + 1));
  }
};

struct OwnedRows {
  Buffer<Offset> offsets;
  Buffer<Node> targets;
  Buffer<double> weights;
  bool directed = false;
  /// Set if it is known that there are no weights, loops or parallel edges. It saves looking.
  bool is_simple = false;

  [[nodiscard]] Rows view() const {
    return {static_cast<Node>(offsets.size() - 1), offsets.data(), targets.data(),
            weights.empty() ? nullptr : weights.data(), directed};
  }
};

/// Throws `std::invalid_argument` on an end out of range, or a weight that is not allowed.
void check_edges(const EdgeList& edges);

/// O(n + m). A signed graph loses its direction. It throws as `check_edges` does.
OwnedRows rows_of(const EdgeList& edges, Scheduler& scheduler);

/// Whether a sparse matrix with so many entries can serve as it is: its rows rise, no weight is
/// negative or infinite, and it equals its transpose to the bit. A 64-bit hash tells the last.
bool is_undirected_graph(const Rows& matrix, std::size_t entry_count, Scheduler& scheduler);

/// Whether the entries of a matrix, sorted by row and column and none repeated, equal their mirror
/// images to within a share of their size. O(n + m). It throws as `rows_of` does.
bool is_symmetric(const EdgeList& entries, double tolerance);

}  // namespace mocd
