#pragma once

// What the caller asks of a search.

#include <algorithm>
#include <cstddef>
#include <optional>
#include <stdexcept>
#include <vector>

#include "mocd/graph/packed_labels.hpp"
#include "mocd/leiden/local_moving.hpp"
#include "mocd/quality/limits.hpp"
#include "mocd/simd/kernels.hpp"

namespace mocd {

inline constexpr std::size_t kMaxPopulation = 100000;
inline constexpr std::size_t kMaxParents = simd::kMaxBallots;

/// The parameters of a genetic search.
struct Breeding {
  std::size_t population = 0;
  /// The number of parents. The default search takes one fewer from nearby resolutions, and adds
  /// the best partitions at its targets.
  std::size_t parents = 2;
  double crossover_rate = 0;
  double mutation_rate = 0;

  /// The core's own guard. The Python package checks first, and names the option.
  void check() const {
    const auto is_rate = [](double rate) { return rate >= 0 && rate <= 1; };
    if (population < 2 || population > kMaxPopulation || parents < 2 || parents > kMaxParents ||
        !is_rate(crossover_rate) || !is_rate(mutation_rate)) {
      throw std::invalid_argument("the population, the parents or a rate is out of range");
    }
  }
};

/// The resolution, the limits and the initial partitions of `hpmocd_memetic` or `single_leiden`.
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
