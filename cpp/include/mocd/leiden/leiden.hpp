#pragma once

#include <cstddef>
#include <deque>
#include <functional>

#include "mocd/leiden/local_search.hpp"
#include "mocd/problem/contract.hpp"

namespace mocd {

/// The Leiden algorithm for Q(γ). One object serves one thread, and keeps its memory.
///
/// A pass goes down as Leiden does: move, refine, contract, and again on the smaller graph. On the
/// way back up, nodes move once more wherever a lower level changed something.
class Leiden {
 public:
  using Observer = std::function<void(const Labels&)>;

  explicit Leiden(Effort& effort) : effort_(effort), local_(effort), contract_(effort.workers()) {}

  /// One pass from `labels`. Returns the change in Q(γ), which without heat is never negative.
  /// `observe` sees the partition after the moves of each level on the way down.
  double pass(const Problem& problem, const Aim& aim, Random& random, Labels& labels,
              const Observer& observe = {});

  /// One pass in which the nodes of each group stay together, from each group alone.
  /// `labels` holds the groups, numbered 0..count-1, and receives the result.
  void pass_over_groups(const Problem& problem, Node count, const Aim& aim, Random& random,
                        Labels& labels);

 private:
  struct Level {
    Problem problem;
    Labels labels;
    Marks moved;
    /// For each node of the level above, the node of this one that holds it.
    Labels groups;
  };

  /// `depth` is the first of `levels_` that is free.
  double descend(const Problem& problem, const Aim& aim, Random& random, Labels& labels,
                 Marks& moved, std::size_t depth, const Observer& observe);
  Level& level(std::size_t depth);

  Effort& effort_;
  LocalSearch local_;
  Contractor contract_;
  /// A deque, because growing it must not move the levels in use.
  std::deque<Level> levels_;
  Marks moved_;
  Marks disturbed_;
  Buffer<Node> scratch_;
};

}  // namespace mocd
