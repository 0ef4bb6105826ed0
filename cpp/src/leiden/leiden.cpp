#include "mocd/leiden/leiden.hpp"

namespace mocd {

double Leiden::pass(const Problem& problem, const MoveSettings& settings, Random& random,
                    Labels& labels, const Observer& observe) {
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

}  // namespace mocd
