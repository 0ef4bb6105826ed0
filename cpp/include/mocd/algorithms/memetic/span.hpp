#pragma once

#include <algorithm>
#include <cmath>

#include "mocd/problem/arrangement.hpp"

namespace mocd::memetic {

/// 2^(count / 16), to the same bits on every platform.
inline double sixteenths_of_octave(int count) {
  double value = std::ldexp(1.0, (count - (count & 15)) / 16);
  double root = 2;
  for (int bit = 8; bit > 0; bit /= 2) {
    root = std::sqrt(root);
    value *= (count & bit) != 0 ? root : 1;
  }
  return value;
}

/// A step is half an octave.
inline double resolution_of_step(int step) { return sixteenths_of_octave(8 * step); }

/// The resolutions at which a problem can have anything to find, in steps.
class Span {
 public:
  /// The coarse outer part of the front is where so little more than the least is cut.
  static constexpr double kOuterCut = 0.005;

  explicit Span(const Arrangement& searched)
      : nodes_(searched.problem.node_count()), edges_(searched.problem.effective_edges) {
    if (const Buffer<Node>& slices = searched.callers->slices; !slices.empty()) {
      nodes_ = std::max(nodes_ / count_of(slices), 1.0);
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

  /// So many failures running show that a resolution has nothing left. Few nodes have few optima.
  [[nodiscard]] unsigned patience() const {
    return static_cast<unsigned>(std::clamp(nodes_ / 5, 3.0, 12.0));
  }

 private:
  double nodes_;
  double edges_;
};

}  // namespace mocd::memetic
