#pragma once

// The range of resolutions in which a problem can have partitions worth finding.
//
// Resolutions are spaced on a logarithmic scale. An *octave* is a factor of 2 in γ, and a *step* is
// half an octave: step s stands for γ = 2^(s/2), so step 0 is plain modularity.

#include <algorithm>
#include <cmath>

#include "mocd/graph/effort.hpp"
#include "mocd/problem/arrangement.hpp"
#include "mocd/runtime/tuning.hpp"

namespace mocd::memetic {

/// 2^(count / 16). It uses square roots alone, which give the same bits on every platform.
inline double sixteenths_of_octave(int count) {
  double value = std::ldexp(1.0, (count - (count & 15)) / 16);
  double root = 2;
  for (int bit = 8; bit > 0; bit /= 2) {
    root = std::sqrt(root);
    value *= (count & bit) != 0 ? root : 1;
  }
  return value;
}

inline double resolution_of_step(int step) { return sixteenths_of_octave(8 * step); }

class ResolutionRange {
 public:
  ResolutionRange(const Arrangement& searched, const Tuning& tuning)
      : tuning_(tuning),
        nodes_(searched.problem.node_count()),
        edges_(searched.problem.effective_edges),
        is_large_(Effort::is_large(searched.problem, tuning)) {
    // Each time slice has a null model of its own, so what counts is the size of one slice.
    if (const Buffer<Node>& slices = searched.callers->slices; !slices.empty()) {
      nodes_ = std::max(nodes_ / count_of(slices), 1.0);
    }
  }

  /// As `Effort::is_large`.
  [[nodiscard]] bool is_large() const { return is_large_; }

  /// The highest step. At resolution γ a community holds at most about n/γ nodes, and the range
  /// ends where that is about three.
  [[nodiscard]] int finest() const { return std::max(4, (2 * std::ilogb(nodes_)) - 3); }

  /// The lowest step. Below γ = 1/m, cutting even one typical edge lowers the quality.
  [[nodiscard]] int coarsest() const { return -2 * (std::ilogb(edges_) + 1); }

  /// Whether communities at this resolution hold only a few dozen nodes, or fewer in a small graph.
  [[nodiscard]] bool has_tiny_communities(double resolution) const {
    return resolution > nodes_ / std::min(tuning_.outer_community_size, std::sqrt(nodes_) / 2);
  }

  /// The failed matings in a row after which a resolution counts as exhausted. A graph with few
  /// nodes has few local optima, and needs fewer.
  [[nodiscard]] unsigned max_failures() const {
    return static_cast<unsigned>(std::clamp<double>(nodes_ / 5, 3, tuning_.max_failures));
  }

 private:
  const Tuning& tuning_;
  double nodes_;
  double edges_;
  bool is_large_;
};

}  // namespace mocd::memetic
