#pragma once

// One pass of the Leiden algorithm (Traag, Waltman and van Eck 2019), for the quality Q(γ) of any
// `Problem`. The paper calls a pass an iteration.
//
//     repeat:                                                         up, to coarser levels
//         move the nodes of the top level                             local_moving.hpp
//         refine each community into connected groups                 refiner.hpp
//         add a level with one node for each group, which starts in its group's community
//     until every community is one node, or refinement merges nothing
//     for each level, from the top:                                   down, to the given graph
//         give each node the community of its group
//         move the nodes whose group changed community, and their neighbours
//
// The second loop is not in the paper. It is the uncoarsening of multilevel graph partitioning, and
// lets the borders follow what the coarser levels changed. docs/algorithms.md lists the other
// differences.
//
// Without annealing and synchronous rounds, a pass never lowers the quality.

#include <functional>
#include <vector>

#include "mocd/leiden/level_stack.hpp"

namespace mocd {

/// A Leiden pass builds at most this many levels. It bounds memory where levels hardly shrink.
inline constexpr std::size_t kMaxLevels = 48;

/// Makes Leiden passes. One object serves one thread, and keeps its memory between passes.
class Leiden {
 public:
  using Observer = std::function<void(const Labels&)>;

  explicit Leiden(Effort& effort, LargeRounds large_rounds = LargeRounds::kSequential)
      : effort_(effort), moving_(effort, large_rounds), levels_(effort, 1) {}

  /// Improves `labels` by one pass. Returns the change in Q(γ), as `LocalMoving` counts it.
  /// `observe` is shown the partition of the given graph after the moves of each level on the way
  /// up.
  double pass(const Problem& problem, const MoveSettings& settings, Random& random, Labels& labels,
              const Observer& observe = {}) {
    const Helpers helpers = effort_.helpers();
    moved_.resize(kMaxLevels + 1);
    levels_.start_from(problem);
    double gain = 0;
    while (true) {
      const Problem& top = levels_.top();
      helpers.fill(moved_[levels_.height()], top.node_count(), 0);
      gain += moving_.move_all(top, settings, random, labels, moved_[levels_.height()]);
      const Node community_count = compact_labels(labels, scratch_, helpers);
      if (observe) {
        Labels projected;
        helpers.copy(labels, projected);
        for (std::size_t level = levels_.height(); level-- > 0;) {
          levels_.project_down(level, projected);
        }
        observe(projected);
      }
      if (community_count == top.node_count() || levels_.height() == kMaxLevels ||
          !levels_.add_refined(settings.resolution, random, labels, community_count)) {
        break;
      }
    }

    // Each level was at a local optimum when it was left. Only the moves of coarser levels can have
    // changed that, so `changed` marks the nodes whose group moved on any level above.
    Marks changed(moved_[levels_.height()]);
    for (std::size_t level = levels_.height(); level-- > 0;) {
      levels_.project_down(level, labels);
      levels_.project_down(level, changed);
      levels_.pop();
      if (levels_.has(level)) {
        gain += moving_.move_around(levels_.top(), settings, random, labels, changed);
      }
      helpers.generate(changed, changed.size(),
                       [above = changed.data(), here = moved_[level].data()](std::size_t node) {
                         return above[node] | here[node];
                       });
    }
    return gain;
  }

  LocalMoving& moving() { return moving_; }

 private:
  Effort& effort_;
  LocalMoving moving_;
  LevelStack levels_;
  /// For each level, the nodes that moved on the way up.
  std::vector<Marks> moved_;
  Buffer<Node> scratch_;
};

}  // namespace mocd
