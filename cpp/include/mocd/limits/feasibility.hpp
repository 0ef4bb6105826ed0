#pragma once

#include "mocd/quality/limits.hpp"

namespace mocd {

/// Throws `std::invalid_argument`, with the reason, if counting the nodes, the components or the
/// pieces around one node rules out every partition within the limits.
void check_feasible(const Limits& limits, const Problem& problem);

}  // namespace mocd
