#pragma once

#include <cstddef>
#include <functional>
#include <vector>

#include "mocd/leiden/local_search.hpp"
#include "mocd/leiden/refiner.hpp"
#include "mocd/problem/pyramid.hpp"

namespace mocd {

/// The Leiden algorithm for Q(γ). One object serves one thread, and keeps its memory.
///
/// A pass goes as Leiden does: move, refine, contract, and again on the smaller graph. On the way
/// back, nodes move once more wherever a smaller graph changed something.
class Leiden {
 public:
  using Observer = std::function<void(const Labels&)>;

  /// `least_batched` is for `LocalSearch`.
  explicit Leiden(Effort& effort, std::size_t least_batched = LocalSearch::kNeverBatched)
      : local_(effort, least_batched), refine_(effort), pyramid_(effort) {}

  /// One pass from `labels`. Returns the change in Q(γ), as `LocalSearch` counts it.
  /// `observe` sees the partition after the moves of each level on the way out.
  double pass(const Problem& problem, const Aim& aim, Random& random, Labels& labels,
              const Observer& observe = {});

 private:
  friend class Scaffold;  // it borrows the two phases, whose memory is much

  LocalSearch local_;
  Refiner refine_;
  Pyramid pyramid_;
  /// For each level, the nodes that moved on the way out.
  std::vector<Marks> moved_;
  Labels groups_;
  Buffer<Node> scratch_;
};

}  // namespace mocd
