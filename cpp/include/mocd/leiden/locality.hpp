#pragma once

#include "mocd/problem/arrangement.hpp"
#include "mocd/runtime/workers.hpp"

namespace mocd {

/// Gathers a problem's pins, and renumbers it for speed. Nodes of one community come to lie
/// together, so that neighbours share cache lines; and within each window of nodes they go by
/// degree, so that loops over neighbours have lengths that the processor predicts.
///
/// Finding the communities takes a Leiden pass. A graph of up to `few` nodes is spared that, and is
/// all one window.
Arrangement arrange(const Problem& problem, Workers& workers, Node few = kWindow);

}  // namespace mocd
