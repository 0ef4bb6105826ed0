#pragma once

#include "mocd/graph/labels.hpp"

namespace mocd {

/// Makes each connected piece of a community a community, numbered by first node, and returns
/// their number. That keeps f1 and cannot raise f2. The labels given may be any under 2^31.
/// About O(n + m).
Node split_into_components(const Graph& graph, Labels& labels, Helpers helpers = {});

}  // namespace mocd
