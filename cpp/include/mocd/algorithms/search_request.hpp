#pragma once

#include <optional>
#include <stdexcept>
#include <vector>

#include "mocd/partition/packed_labels.hpp"
#include "mocd/problem/limits.hpp"

namespace mocd {

/// What the caller asks of `hpmocd_memetic` or `single_leiden`.
struct SearchRequest {
  /// The resolution that the caller cares about most, if there is one.
  std::optional<double> resolution;
  Limits limits;
  /// Partitions to start from, in the caller's node order.
  std::vector<PackedLabels<Node>> initial;

  void check() const {
    if (!(resolution.value_or(0) >= 0)) {
      throw std::invalid_argument("the resolution is negative or not a number");
    }
  }
};

}  // namespace mocd
