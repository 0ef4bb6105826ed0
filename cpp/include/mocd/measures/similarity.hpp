#pragma once

#include <algorithm>
#include <cstddef>
#include <map>
#include <utility>
#include <vector>

#include "mocd/measures/solution.hpp"
#include "mocd/parallel/run.hpp"

namespace mocd {

/// The similarity of chosen pairs of partitions: asked for first, and then measured all at once.
///
/// The similarity of two partitions is Σ w·J² over each pair of a community from either: w is the
/// share of the nodes' weights that the two have in common, and J their Jaccard index beyond
/// chance.
class Similarities {
 public:
  /// Similarities and shares that differ by less are equal.
  static constexpr double kRounding = 1e-12;

  explicit Similarities(std::vector<const Solution*> partitions)
      : partitions_(std::move(partitions)), rows_(partitions_.size()) {}

  void ask(std::size_t one, std::size_t other) {
    if (one != other) {
      rows_[std::min(one, other)][std::max(one, other)] = 0;
    }
  }

  /// Measures all pairs that were asked for. The nodes' `weights` sum to 1, or are all 0. O(n) for
  /// each pair.
  void measure(const Buffer<double>& weights, Run& run);

  double operator()(std::size_t one, std::size_t other) const {
    return one == other ? 1 : rows_[std::min(one, other)].at(std::max(one, other));
  }

 private:
  std::vector<const Solution*> partitions_;
  std::vector<std::map<std::size_t, double>> rows_;
};

}  // namespace mocd
