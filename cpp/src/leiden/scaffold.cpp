#include "mocd/leiden/scaffold.hpp"

namespace mocd {

bool Scaffold::add_refined(double resolution, Random& random, Labels& labels, Node count) {
  return add_groups(refine_(top(), resolution, random, labels, count, groups_), labels);
}

bool Scaffold::add_connected(Labels& labels) {
  groups_.copy_from(labels);
  return add_groups(top().connect(groups_), labels);
}

bool Scaffold::add_groups(Node count, Labels& labels) {
  const bool shrinks = 5 * std::size_t{count} <= 4 * std::size_t{top().node_count()};
  if (shrinks) {
    push(groups_, count, labels);
  }
  return shrinks;
}

void Scaffold::descend(const Aim& aim, std::size_t end, Random& random, Labels& labels) {
  // A node can have a neighbour in another community only if its group has. The few that moves
  // bring to a border later are passed over.
  Marks at_border(labels.size(), 1);
  for (std::size_t level = height();; --level) {
    const Problem& problem = at(level);
    if (level < end && has(level)) {
      local_.move_marked(problem, aim, random, labels, at_border);
    }
    if (level == 0) {
      return;
    }
    const Node checked = problem.is_signed() ? 0 : problem.node_count();
    workers().share_ranges(checked, kWindow, [&](std::size_t first, std::size_t last) {
      for (auto node = static_cast<Node>(first); node < last; ++node) {
        at_border[node] = at_border[node] != 0 && weight_leaving(problem, labels, node) > 0 ? 1 : 0;
      }
    });
    spread(level - 1, labels);
    spread(level - 1, at_border);
  }
}

}  // namespace mocd
