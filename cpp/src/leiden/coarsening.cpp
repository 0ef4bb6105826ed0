// Adding levels to a `Coarsening`, and bringing a partition back down through them.

#include "mocd/leiden/coarsening.hpp"

namespace mocd {

bool Coarsening::add_refined(double resolution, Random& random, Labels& labels, Node count) {
  return add_groups(refine_(top(), resolution, random, labels, count, groups_), labels);
}

bool Coarsening::add_connected(Labels& labels) {
  groups_.copy_from(labels);
  return add_groups(top().connect(groups_, effort().helpers()), labels);
}

bool Coarsening::add_groups(Node count, Labels& labels) {
  const bool shrinks =
      static_cast<double>(count) / top().node_count() <= effort().tuning()[kMaxLevelShare];
  if (shrinks) {
    push(groups_, count, labels);
  }
  return shrinks;
}

void Coarsening::uncoarsen(const MoveSettings& settings, std::size_t moving_levels, Random& random,
                           Labels& labels) {
  // A node can have a neighbour in another community only if its group has one. So the candidates
  // on each level are the members of the border nodes of the level above. This misses the few nodes
  // that came to lie at a border through a neighbour's move.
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
        at_border[node] = at_border[node] != 0 && weight_leaving(problem, labels, node) > 0 ? 1 : 0;
      });
    });
    problem.split.share(at_border);
    project_down(level - 1, labels);
    project_down(level - 1, at_border);
  }
}

}  // namespace mocd
