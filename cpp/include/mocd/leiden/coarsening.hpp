#pragma once

// The levels of a Leiden pass, built once and then used for several partitions.
//
// Building the levels (refinement and contraction) is most of the cost of a pass. The default
// search therefore builds them once for a mating, searches only the small graph at the top for each
// child, and then *uncoarsens* the child: it projects the labels down level by level, and on each
// level moves the nodes at the borders of communities. This is the scheme of multilevel graph
// partitioning (Hendrickson and Leland 1995).
//
// Invariant: a partition of any level has the same quality as its projection to the levels below.

#include <cstddef>

#include "mocd/base/tuning.hpp"
#include "mocd/leiden/leiden.hpp"

namespace mocd {

/// `Coarsening` adds a level only if it has at most this share of the nodes of the one below.
inline const Tunable<double> kMaxLevelShare{"max_level_share", 0.8, 0, 0.99};

/// A stack of levels that refinement builds. One object serves one thread.
class Coarsening : public LevelStack {
 public:
  Coarsening(Effort& effort, Leiden& leiden)
      : LevelStack(effort), moving_(leiden.moving_), refine_(leiden.refine_) {}

  /// Refines the communities 0..count-1 of the top level at the given resolution, and adds a level
  /// with a node for each group. `labels` then has a label for each node of the new top. Returns
  /// false, and adds nothing, if the new level would be nearly as large as the old.
  bool add_refined(double resolution, Random& random, Labels& labels, Node count) {
    return add_groups(refine_(top(), resolution, random, labels, count, groups_), labels);
  }

  /// The same, but the groups are the connected components of the communities.
  bool add_connected(Labels& labels) {
    groups_.copy_from(labels);
    return add_groups(top().connect(groups_, effort().helpers()), labels);
  }

  /// Turns labels of the top level into labels of level 0. Border nodes move on the `moving_levels`
  /// finest levels, so 0 only projects, and `height() + 1` moves nodes on every level.
  void uncoarsen(const MoveSettings& settings, std::size_t moving_levels, Random& random,
                 Labels& labels) {
    // A node can have a neighbour in another community only if its group has one. So the candidates
    // on each level are the members of the border nodes of the level above. This misses the few
    // nodes that came to lie at a border through a neighbour's move.
    Marks at_border(labels.size(), 1);
    for (std::size_t level = height();; --level) {
      const Problem& problem = at(level);
      if (level < moving_levels && has(level)) {
        moving_.move_marked(problem, settings, random, labels, at_border);
      }
      if (level == 0) {
        return;
      }
      // With negative weights, a node inside a community may want to leave it, so none is dropped.
      const Node checked = problem.is_signed() ? 0 : problem.node_count();
      effort().step("finding borders", [&] {
        effort().helpers().for_nodes(checked, kWindow, [&](Node node) {
          at_border[node] =
              at_border[node] != 0 && weight_leaving(problem, labels, node) > 0 ? 1 : 0;
        });
      });
      problem.split.share(at_border);
      project_down(level - 1, labels);
      project_down(level - 1, at_border);
    }
  }

 private:
  bool add_groups(Node count, Labels& labels) {
    const bool shrinks =
        static_cast<double>(count) / top().node_count() <= effort().tuning()[kMaxLevelShare];
    if (shrinks) {
      push(groups_, count, labels);
    }
    return shrinks;
  }

  LocalMoving& moving_;
  Refiner& refine_;
  Labels groups_;
};

}  // namespace mocd
