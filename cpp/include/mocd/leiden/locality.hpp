#pragma once

// Renumbers the nodes before a search, so that its loops run faster. No partition's quality
// changes.
//
// One Leiden pass finds communities, and the nodes of each are numbered consecutively, so that
// neighbours share cache lines. Within each window of `kWindow` nodes, they are then sorted by
// degree, so that the processor can predict the lengths of the loops over neighbours.

#include "mocd/leiden/arrangement.hpp"
#include "mocd/parallel/context.hpp"

namespace mocd {

/// Contracts the nodes that are fixed to one label, and renumbers the result. A graph of up to
/// `few` nodes is only sorted by degree. If there is a Leiden pass, `communities` receives its
/// partition, for the renumbered nodes. A split graph stays as it is.
Arrangement arrange(const Problem& problem, const Context& context, Node few = kWindow,
                    Labels* communities = nullptr);

}  // namespace mocd
