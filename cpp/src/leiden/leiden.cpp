#include "mocd/leiden/leiden.hpp"

#include <algorithm>

namespace mocd {

double Leiden::pass(const Problem& problem, const Aim& aim, Random& random, Labels& labels,
                    const Observer& observe) {
  // Levels shrink by half or more as a rule. This bounds the memory where they do not.
  constexpr std::size_t kMaxHeight = 48;
  moved_.resize(kMaxHeight + 1);
  pyramid_.start_from(problem);
  double gain = 0;
  while (true) {
    const Problem& top = pyramid_.top();
    moved_[pyramid_.height()].assign(top.node_count(), 0);
    gain += local_.move_all(top, aim, random, labels, moved_[pyramid_.height()]);
    const Node community_count = compact_labels(labels, scratch_);
    if (observe) {
      Labels of_nodes(labels);
      for (std::size_t level = pyramid_.height(); level-- > 0;) {
        pyramid_.spread(level, of_nodes);
      }
      observe(of_nodes);
    }
    if (community_count == top.node_count() || pyramid_.height() == kMaxHeight) {
      break;
    }
    const Node count = refine_(top, aim.resolution, random, labels, community_count, groups_);
    if (count == top.node_count()) {
      break;
    }
    pyramid_.push(groups_, count, labels);
  }

  // Nodes that moved on the way out have settled since, unless their group moved too.
  Marks disturbed(moved_[pyramid_.height()]);
  for (std::size_t level = pyramid_.height(); level-- > 0;) {
    pyramid_.spread(level, labels);
    pyramid_.spread(level, disturbed);
    pyramid_.pop();
    if (pyramid_.has(level)) {
      gain += local_.move_around(pyramid_.top(), aim, random, labels, disturbed);
    }
    std::transform(disturbed.begin(), disturbed.end(), moved_[level].begin(), disturbed.begin(),
                   std::bit_or<>());
  }
  return gain;
}

}  // namespace mocd
