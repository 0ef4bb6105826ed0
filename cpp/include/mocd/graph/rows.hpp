#pragma once

// The forms in which a graph comes to the core, and how its rows reach the ranks of a split graph.

#include <cstddef>
#include <cstdint>

#include "mocd/graph/graph.hpp"
#include "mocd/parallel/helpers.hpp"

namespace mocd {

/// A list of edges in borrowed arrays: edge i runs from `ends[2 * i]` to `ends[2 * i + 1]`.
struct EdgeList {
  std::size_t node_count = 0;
  std::size_t edge_count = 0;
  const std::int64_t* ends = nullptr;
  /// The weight of each edge, or null if all weigh 1.
  const double* weights = nullptr;
  bool directed = false;
  /// Whether weights may be negative.
  bool is_signed = false;

  [[nodiscard]] Node source(std::size_t edge) const { return static_cast<Node>(ends[2 * edge]); }
  [[nodiscard]] Node target(std::size_t edge) const {
    return static_cast<Node>(ends[(2 * edge) + 1]);
  }
  [[nodiscard]] double weight(std::size_t edge) const { return weights ? weights[edge] : 1; }

  /// Calls `add(node, target, weight)` for the arcs of an edge, as `Rows` has them.
  template <class Add>
  void for_each_arc(std::size_t edge, Add& add) const {
    const Node from = source(edge);
    const Node to = target(edge);
    const double along = weight(edge);
    add(from, to, along);
    if (from != to) {
      add(to, from, directed && !is_signed ? -along : along);
    }
  }
};

/// An adjacency in borrowed CSR arrays. It has each edge from both its ends, and a loop once, and
/// each row is sorted. In a directed graph, a negative weight marks an arc that comes in.
struct Rows {
  Node node_count = 0;
  const Offset* offsets = nullptr;
  const Node* targets = nullptr;
  /// The weight of each arc, or null if all weigh 1.
  const double* weights = nullptr;
  bool directed = false;

  /// The number of nodes that are worth one piece of work. It ignores the number of threads, so
  /// that sums round alike on any.
  [[nodiscard]] std::size_t nodes_a_piece() const {
    constexpr std::size_t kArcsAPiece = 1U << 13;
    return 1 + (kArcsAPiece * node_count / (offsets[node_count] + node_count + 1));
  }
  [[nodiscard]] double weight(Offset arc) const { return weights != nullptr ? weights[arc] : 1; }
};

struct OwnedRows {
  Buffer<Offset> offsets;
  Buffer<Node> targets;
  Buffer<double> weights;
  bool directed = false;
  /// Whether it is known that there are no weights, loops or parallel edges. It saves looking.
  bool is_simple = false;

  [[nodiscard]] Rows view() const {
    return {static_cast<Node>(offsets.size() - 1), offsets.data(), targets.data(),
            weights.empty() ? nullptr : weights.data(), directed};
  }
};

/// Throws `std::invalid_argument` on an end out of range, or a weight that is not allowed.
void check_edges(const EdgeList& edges);

/// Groups the edges by node, in O(n + m). A signed graph loses its direction. It throws as
/// `check_edges` does.
OwnedRows rows_of(const EdgeList& edges, Scheduler& scheduler);

/// Whether a sparse matrix with so many entries can serve as it is: its rows rise, no weight is
/// negative or infinite, and it equals its transpose to the bit. A 64-bit hash tells the last.
bool is_undirected_graph(const Rows& matrix, std::size_t entry_count, Scheduler& scheduler);

/// Whether the entries of a matrix, sorted by row and column and none repeated, equal their mirror
/// images to within a share of their size. O(n + m). It throws as `rows_of` does.
bool is_symmetric(const EdgeList& entries, double tolerance);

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
                      Helpers helpers);

/// No rank sends or receives many more arcs than this in one exchange, which bounds its buffers.
inline constexpr Offset kArcsAnExchange = Offset{1} << 19;

/// What `rows_of` would give for the edges of all ranks, but with only the owned rows.
///
/// Each rank passes any share of the edges, with the number of nodes and the direction of the whole
/// graph. It sets the borders of `split`, so that the ranks get about equal numbers of arcs.
OwnedRows owned_rows_of(const EdgeList& share, Split& split, Scheduler& scheduler);

/// Gives every rank all rows, so that the graph is no longer split.
void gather_rows(Graph& graph);

/// Sets `split.arcs` from the rows, and gathers those if they are few.
void finish_split(Graph& graph);

}  // namespace mocd
