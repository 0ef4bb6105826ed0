#pragma once

// A problem and ever smaller contractions of it.
//
// Level 0 is the given problem. Each further level has one node for each group of nodes of the
// level below (see contract.hpp). The last level is called the top, and its number the height.
// Labels can be projected down, from groups to their members, and up, if they keep every group
// together.

#include <algorithm>
#include <cstddef>
#include <deque>

#include "mocd/base/tuning.hpp"
#include "mocd/graph/effort.hpp"
#include "mocd/leiden/contract.hpp"

namespace mocd {

/// A large level is freed, and no nodes move on it, if the next keeps over this share of its arcs.
inline const Tunable<double> kRedundantLevelShare{"redundant_level_share", 2.0 / 3};

/// The levels. One object serves one thread, and reuses its memory.
class LevelStack {
 public:
  explicit LevelStack(Effort& effort) : effort_(effort), contract_(effort.scheduler()) {}

  /// Drops all levels, and makes `base` level 0.
  void start_from(const Problem& base) {
    while (height_ > 0) {
      pop();
    }
    base_ = &base;
    base_arcs_ = base.arc_count();
  }

  /// Adds a level with a node for each of the top's groups 0..count-1, and projects `labels` up to
  /// it. `groups` is overwritten.
  void push(Labels& groups, Node count, Labels& labels) {
    Level& next = height_ < levels_.size() ? levels_[height_] : levels_.emplace_back();
    next.groups.swap(groups);
    effort_.step("contraction", [&] {
      contract_(top(), next.groups, count, next.problem, &next.representatives);
      effort_.count_scan(top());
    });
    project_up(height_, labels);
    const std::size_t arcs = top().arc_count();
    const double kept_share = static_cast<double>(next.problem.arc_count()) /
                              static_cast<double>(std::max<std::size_t>(arcs, 1));
    if (height_ > 0 && arcs > kLargeLevelArcs &&
        kept_share > effort_.tuning()[kRedundantLevelShare]) {
      levels_[height_ - 1].problem = {};
    }
    ++height_;
  }

  /// Removes the top. For a large graph this also frees its memory.
  void pop() {
    --height_;
    if (base_arcs_ > kLargeLevelArcs) {
      levels_.resize(height_);
    }
  }

  [[nodiscard]] std::size_t height() const { return height_; }
  [[nodiscard]] const Problem& top() const { return at(height_); }
  [[nodiscard]] const Problem& at(std::size_t level) const {
    return level == 0 ? *base_ : levels_[level - 1].problem;
  }
  /// Whether a level still has its graph. To save memory, a large one is freed if the next level is
  /// nearly as large. Labels can still be projected through it, but its nodes cannot move.
  [[nodiscard]] bool has(std::size_t level) const { return at(level).node_count() > 0; }

  /// Turns values for the nodes of `level` + 1 into values for the nodes of `level`.
  template <class Value>
  void project_down(std::size_t level, Buffer<Value>& values) const {
    values = picked(values, levels_[level].groups, effort_.helpers());
  }

  /// Turns labels for the nodes of `level` into labels for the nodes of `level` + 1.
  void project_up(std::size_t level, Labels& labels) const {
    labels = picked(labels, levels_[level].representatives, effort_.helpers());
  }

 protected:
  [[nodiscard]] Effort& effort() const { return effort_; }

 private:
  struct Level {
    Problem problem;
    /// For each node of the level below, the node of this level that holds it.
    Labels groups;
    /// For each node of this level, one node of the level below that it holds.
    Buffer<Node> representatives;
  };

  Effort& effort_;
  Contractor contract_;
  const Problem* base_ = nullptr;
  std::size_t base_arcs_ = 0;
  /// The levels from 1 up. A deque, because growing it must not move the levels in use.
  std::deque<Level> levels_;
  std::size_t height_ = 0;
};

}  // namespace mocd
