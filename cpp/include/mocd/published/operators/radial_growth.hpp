#pragma once

#include "mocd/base/random.hpp"
#include "mocd/graph/graph.hpp"
#include "mocd/graph/labels.hpp"

namespace mocd {

/// MOGGA+'s initial partitions: exactly `count` connected communities of about one size, each grown
/// in rings around a node of high degree. The smallest that can grow always grows next.
///
/// `components` labels the graph's components. `count` lies between their number and the nodes'.
Labels grow_radially(const Graph& graph, const Labels& components, Node count, Random& random);

}  // namespace mocd
