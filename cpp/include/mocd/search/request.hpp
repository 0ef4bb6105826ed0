#pragma once

#include <algorithm>
#include <optional>
#include <vector>

#include "mocd/graph/packed_labels.hpp"
#include "mocd/leiden/local_moving.hpp"
#include "mocd/quality/limits.hpp"

namespace mocd {

/// What the caller asks of `hpmocd_memetic` or `single_leiden`.
struct SearchRequest {
  /// The resolution that the caller cares about most, if there is one.
  std::optional<double> resolution;
  Limits limits;
  /// Partitions to start from, in the caller's node order.
  std::vector<PackedLabels<Node>> initial;
  /// The resolution at which each of those belongs. If it is empty, that is `main_resolution`.
  std::vector<double> initial_resolutions{};

  [[nodiscard]] double main_resolution() const {
    return std::min(resolution.value_or(1), kLargestResolution);
  }
  [[nodiscard]] double resolution_of_initial(std::size_t index) const {
    return index < initial_resolutions.size()
               ? std::min(initial_resolutions[index], kLargestResolution)
               : main_resolution();
  }

  void check() const {
    check_resolution(resolution.value_or(0));
    std::for_each(initial_resolutions.begin(), initial_resolutions.end(), check_resolution);
  }
};

}  // namespace mocd
