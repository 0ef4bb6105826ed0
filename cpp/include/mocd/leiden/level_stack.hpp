#pragma once

// A problem and ever smaller contractions of it.
//
// Level 0 is the given problem. Each further level has one node for each group of nodes of the
// level below (see contract.hpp). The last level is called the top, and its number the height.
// Labels can be projected down, from groups to their members, and up, if they keep every group
// together.
//
// Building the levels (refinement and contraction) is most of the cost of a pass. The default
// search therefore builds them once for a mating, searches only the small graph at the top for each
// child, and then *uncoarsens* the child: it projects the labels down level by level, and on each
// level moves the nodes at the borders of communities. This is the scheme of multilevel graph
// partitioning (Hendrickson and Leland 1995).
//
// Invariant: a partition of any level has the same quality as its projection to the levels below.

#include <algorithm>
#include <cstddef>
#include <deque>

#include "mocd/base/tuning.hpp"
#include "mocd/graph/effort.hpp"
#include "mocd/leiden/contract.hpp"
#include "mocd/leiden/local_moving.hpp"
#include "mocd/leiden/refiner.hpp"

namespace mocd {

/// Crossover and sweeps add a level only if it has at most this share of the nodes of the one
/// below.
inline const Tunable<double> kMaxLevelShare{"max_level_share", 0.8, 0, 0.99};
/// A large level is freed, and no nodes move on it, if the next keeps over this share of its arcs.
inline const Tunable<double> kRedundantLevelShare{"redundant_level_share", 2.0 / 3};

/// The levels. One object serves one thread, and reuses its memory.
class LevelStack {
 public:
  /// A new level must have fewer nodes than the one below, and at most `max_share` of them.
  LevelStack(Effort& effort, double max_share) : effort_(effort), max_share_(max_share) {}

  /// Drops all levels, and makes `base` level 0.
  void start_from(const Problem& base) {
    while (height_ > 0) {
      pop();
    }
    base_ = &base;
    base_arcs_ = base.arc_count();
  }

  /// Refines the communities 0..count-1 of the top level at the given resolution, and adds a level
  /// with a node for each group. `labels` then has a label for each node of the new top. Returns
  /// false, and adds nothing, if the new level would be too large.
  bool add_refined(double resolution, Random& random, Labels& labels, Node count) {
    return add_groups(refine(top(), resolution, labels, count, effort_, random, groups_), labels);
  }

  /// The same, but the groups are the connected components of the communities.
  bool add_connected(Labels& labels) {
    groups_.copy_from(labels);
    return add_groups(top().connect(groups_, effort_.helpers()), labels);
  }

  /// Turns labels of the top level into labels of level 0. Border nodes move on the `moving_levels`
  /// finest levels, so 0 only projects, and `height() + 1` moves nodes on every level.
  void uncoarsen(LocalMoving& moving, const MoveSettings& settings, std::size_t moving_levels,
                 Random& random, Labels& labels) {
    // A node can have a neighbour in another community only if its group has one. So the candidates
    // on each level are the members of the border nodes of the level above. This misses the few
    // nodes that came to lie at a border through a neighbour's move.
    Marks at_border(labels.size(), 1);
    for (std::size_t level = height();; --level) {
      const Problem& problem = at(level);
      if (level < moving_levels && has(level)) {
        moving.move_marked(problem, settings, random, labels, at_border);
      }
      if (level == 0) {
        return;
      }
      // With negative weights, a node inside a community may want to leave it, so none is dropped.
      const Node checked = problem.is_signed() ? 0 : problem.node_count();
      effort_.step("finding borders", [&] {
        effort_.helpers().for_nodes(checked, kWindow, [&](Node node) {
          at_border[node] =
              at_border[node] != 0 && weight_leaving(problem, labels, node) > 0 ? 1 : 0;
        });
      });
      problem.split.share(at_border);
      project_down(level - 1, labels);
      project_down(level - 1, at_border);
    }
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

 private:
  struct Level {
    Problem problem;
    /// For each node of the level below, the node of this level that holds it.
    Labels groups;
    /// For each node of this level, one node of the level below that it holds.
    Buffer<Node> representatives;
  };

  /// Adds a level with a node for each of `groups_`, and projects `labels` up to it.
  bool add_groups(Node count, Labels& labels) {
    if (count == top().node_count() ||
        static_cast<double>(count) / top().node_count() > max_share_) {
      return false;
    }
    Level& next = height_ < levels_.size() ? levels_[height_] : levels_.emplace_back();
    next.groups.swap(groups_);
    effort_.step("contraction", [&] {
      contract(top(), next.groups, count, effort_.scheduler(), next.problem, &next.representatives);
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
    return true;
  }

  Effort& effort_;
  double max_share_;
  Labels groups_;
  const Problem* base_ = nullptr;
  std::size_t base_arcs_ = 0;
  /// The levels from 1 up. A deque, because growing it must not move the levels in use.
  std::deque<Level> levels_;
  std::size_t height_ = 0;
};

}  // namespace mocd
