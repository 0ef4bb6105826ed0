#pragma once

#include <cstddef>
#include <stdexcept>

#include "mocd/simd/kernels.hpp"

namespace mocd {

inline constexpr std::size_t kMaxPopulation = 100000;
inline constexpr std::size_t kMaxParents = simd::kMaxBallots;

/// The parameters of a genetic search.
struct Breeding {
  std::size_t population = 0;
  /// The default search takes one less from nearby resolutions, beside those at its targets.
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

}  // namespace mocd
