#pragma once

#include "mocd/graph/packed_labels.hpp"
#include "mocd/parallel/context.hpp"
#include "mocd/quality/problem.hpp"

namespace mocd {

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

/// Renumbers the nodes: node i of the result is node `order[i]` of `problem`.
Arrangement renumber(const Problem& problem, const Buffer<Node>& order, Scheduler& scheduler);

/// Contracts the nodes that are fixed to the same label into one node.
Arrangement contract_fixed(const Problem& problem, Scheduler& scheduler);

/// Contracts the nodes that are fixed to one label, and renumbers the result, so that the loops of
/// a search run faster. No partition's quality changes, and a split graph stays as it is.
///
/// One Leiden pass finds communities, and the nodes of each are numbered consecutively, so that
/// neighbours share cache lines. Within each window of `kWindow` nodes, they are then sorted by
/// degree, so that the processor can predict the lengths of the loops over neighbours.
///
/// A graph of up to `few` nodes is only sorted by degree. If there is a Leiden pass, `communities`
/// receives its partition, for the renumbered nodes. No task of a loop may call this.
Arrangement arrange(const Problem& problem, const Context& context, Node few = kWindow,
                    Labels* communities = nullptr);

}  // namespace mocd
