#pragma once

#include <algorithm>
#include <cmath>

#include "mocd/problem/arrangement.hpp"

namespace mocd::memetic {

/// 2^(step / 2), to the same bits on every platform.
inline double resolution_of_step(int step) {
  const int odd = step & 1;
  return std::ldexp(odd != 0 ? std::sqrt(2.0) : 1.0, (step - odd) / 2);
}

/// The resolutions at which a problem can have anything to find, in steps.
class Span {
 public:
  /// The coarse outer part of the front is where so little more than the least is cut.
  static constexpr double kOuterCut = 0.005;

  explicit Span(const Arrangement& searched)
      : nodes_(searched.problem.node_count()), edges_(searched.problem.effective_edges) {
    if (const Buffer<Node>& slices = searched.callers->slices; !slices.empty()) {
      nodes_ = std::max(nodes_ / (*std::max_element(slices.begin(), slices.end()) + 1), 1.0);
    }
  }

  /// At γ, a community holds at most about n/γ nodes. The span ends where that is a few.
  [[nodiscard]] int finest() const { return std::max(4, (2 * std::ilogb(nodes_)) - 3); }
  /// Below this, cutting even one typical edge never pays.
  [[nodiscard]] int coarsest() const { return -2 * (std::ilogb(edges_) + 1); }
  /// The fine outer part begins where a community holds a few dozen, or fewer in a small graph.
  [[nodiscard]] bool too_fine(double resolution) const {
    return resolution > nodes_ / std::min(64.0, std::sqrt(nodes_) / 2);
  }

 private:
  double nodes_;
  double edges_;
};

}  // namespace mocd::memetic
