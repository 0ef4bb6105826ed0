#pragma once

// A contraction stores its weights as doubles, or as whole multiples of `weight_step`.

#include <type_traits>

#include "mocd/graph/graph.hpp"

namespace mocd {

/// The array of a graph, or of a piece of one, that holds weights of this type.
template <class Weight, class Rows>
Buffer<Weight>& stored_weights(Rows& rows) {
  if constexpr (std::is_same_v<Weight, double>) {
    return rows.weights;
  } else {
    return rows.whole_weights;
  }
}

/// Calls `body(weight_of)` with a function from an arc to its weight, as a `Weight` stores it.
template <class Weight, class Body>
void with_stored_weights(const Graph& graph, const Body& body) {
  if (!graph.weighted()) {
    body([](Offset /*arc*/) { return Weight{1}; });
  } else if (graph.whole_weights.empty()) {
    const double scale = std::is_same_v<Weight, double> ? 1 : 1 / graph.weight_step;
    body([all = graph.weights.data(), scale](Offset arc) {
      return static_cast<Weight>(scale * all[arc]);
    });
  } else if constexpr (!std::is_same_v<Weight, double>) {
    body([all = graph.whole_weights.data()](Offset arc) { return all[arc]; });
  }
}

}  // namespace mocd
