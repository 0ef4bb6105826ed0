#pragma once

#include "mocd/partition/packed_labels.hpp"
#include "mocd/problem/problem.hpp"
#include "mocd/runtime/workers.hpp"

namespace mocd {

/// Throws `std::invalid_argument` unless the partition has one label a node.
Labels labels_for(const Graph& graph, const PackedLabels<Node>& partition);

/// The caller's problem as a search sees it: in another order, and with the nodes that are fixed to
/// one label made one.
struct Arrangement {
  Problem problem;
  /// The node of `problem` that stands for each of the caller's.
  Buffer<Node> position;
  const Problem* callers = nullptr;

  /// A partition of the caller's nodes, for `problem`, mended where it breaks the pins.
  /// Throws `std::invalid_argument` if sizes differ.
  [[nodiscard]] Labels from_callers_order(const PackedLabels<Node>& partition) const;
};

/// The given nodes, with the amounts and the totals of the whole problem, and as yet no rows.
Problem nodes_of(const Problem& whole, const Node* first, const Node* last);

/// The same with the edges among them. `position(node)` is a node's place among them, or
/// `kNoLabel`. Neighbours keep their order.
template <class Position>
Problem part_of(const Problem& whole, const Node* first, const Node* last,
                const Position& position) {
  Problem part = nodes_of(whole, first, last);
  for (const Node* node = first; node != last; ++node) {
    for (Offset arc = whole.offsets[*node]; arc < whole.offsets[*node + 1]; ++arc) {
      if (const Node other = position(whole.neighbours[arc]); other != kNoLabel) {
        part.neighbours.push_back(other);
        if (whole.weighted()) {
          part.weights.push_back(whole.weights[arc]);
        }
      }
    }
    part.offsets.push_back(part.neighbours.size());
  }
  return part;
}

/// Node i of the result is node `order[i]` of `problem`.
Arrangement renumber(const Problem& problem, const Buffer<Node>& order, Workers& workers);

/// Makes the nodes that are fixed to one label one node.
Arrangement gather_pins(const Problem& problem, Workers& workers);

}  // namespace mocd
