#pragma once

#include "mocd/graph/packed_labels.hpp"
#include "mocd/parallel/scheduler.hpp"
#include "mocd/quality/problem.hpp"

namespace mocd {

/// Throws `std::invalid_argument` unless the partition has one label a node.
Labels labels_for(const Graph& graph, const PackedLabels<Node>& partition);

/// The caller's problem as a search sees it. Its nodes are renumbered, and all nodes that are fixed
/// to the same label are contracted into one. A search then only has to keep fixed nodes apart.
struct Arrangement {
  Problem problem;
  /// The node of `problem` that stands for each of the caller's.
  Buffer<Node> position;
  const Problem* callers = nullptr;

  /// Turns a partition of the caller's nodes into one of `problem`, and separates any fixed nodes
  /// that it puts together. Throws `std::invalid_argument` if sizes differ.
  [[nodiscard]] Labels from_callers_order(const PackedLabels<Node>& partition) const;
};

/// The given nodes, with the amounts and the totals of the whole problem, and as yet no rows.
Problem nodes_of(const Problem& whole, const Node* first, const Node* last, Helpers helpers = {});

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
          part.weights.push_back(whole.weight(arc));
        }
      }
    }
    part.offsets.push_back(part.neighbours.size());
  }
  return part;
}

/// Node i of the result is node `order[i]` of `problem`.
Arrangement renumber(const Problem& problem, const Buffer<Node>& order, Scheduler& scheduler);

/// Contracts the nodes that are fixed to the same label into one node.
Arrangement contract_fixed(const Problem& problem, Scheduler& scheduler);

}  // namespace mocd
