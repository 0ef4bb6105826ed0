#pragma once

// Brings the edges of a split graph (split.hpp) to the ranks that own their ends.

#include "mocd/graph/rows.hpp"

namespace mocd {

/// No rank sends or receives many more arcs than this in one exchange. The buffers of so few stay
/// in the cache, and come from the heap rather than as fresh pages.
inline constexpr Offset kArcsAnExchange = Offset{1} << 17;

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
