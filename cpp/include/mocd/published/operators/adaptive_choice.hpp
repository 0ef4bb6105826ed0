#pragma once

#include <algorithm>
#include <cstddef>
#include <utility>
#include <vector>

#include "mocd/base/random.hpp"

namespace mocd {

/// Chooses among operators with probabilities that follow their success, within bounds.
class AdaptiveChoice {
 public:
  AdaptiveChoice(std::vector<double> initial, double lowest, double highest)
      : probabilities_(std::move(initial)),
        lowest_(lowest),
        highest_(highest),
        records_(probabilities_.size()) {}

  std::size_t draw(Random& random) const {
    double left = random.unit();
    std::size_t choice = 0;
    while (choice + 1 < probabilities_.size() && left >= probabilities_[choice]) {
      left -= probabilities_[choice++];
    }
    return choice;
  }

  void record(std::size_t choice, bool success) {
    ++records_[choice].trials;
    records_[choice].successes += success ? 1 : 0;
  }

  /// Shifts a little from the operator that has done worst since the last call to the best.
  void adapt() {
    constexpr double kStep = 0.02;
    const auto worse = [](const Record& left, const Record& right) {
      return left.successes / left.trials < right.successes / right.trials;
    };
    const auto [worst, best] = std::minmax_element(records_.begin(), records_.end(), worse);
    double& loser = probabilities_[worst - records_.begin()];
    double& winner = probabilities_[best - records_.begin()];
    const double step =
        worse(*worst, *best) ? std::min({kStep, loser - lowest_, highest_ - winner}) : 0;
    loser -= step;
    winner += step;
    records_.assign(records_.size(), {});
  }

  [[nodiscard]] const std::vector<double>& probabilities() const { return probabilities_; }

 private:
  struct Record {
    double successes = 0;
    /// The trials count from 1, so that an operator that was not tried has a rate.
    double trials = 1;
  };

  std::vector<double> probabilities_;
  double lowest_;
  double highest_;
  std::vector<Record> records_;
};

}  // namespace mocd
