#pragma once

#include <optional>
#include <vector>

#include "mocd/partition/packed_labels.hpp"
#include "mocd/problem/limits.hpp"

namespace mocd {

/// What the caller wants of the front.
struct Wishes {
  /// A rung of the caller's own.
  std::optional<double> resolution;
  Limits limits;
  /// Partitions to start from, in the caller's node order.
  std::vector<PackedLabels<Node>> initial;
};

}  // namespace mocd
