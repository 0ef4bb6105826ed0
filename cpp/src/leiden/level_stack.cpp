#include "mocd/leiden/level_stack.hpp"

#include <algorithm>
#include <utility>

namespace mocd {

void LevelStack::start_from(const Problem& base) {
  while (height_ > 0) {
    pop();
  }
  base_ = &base;
  base_arcs_ = base.arc_count();
}

void LevelStack::push(Labels& groups, Node count, Labels& labels) {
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

void LevelStack::pop() {
  --height_;
  if (base_arcs_ > kLargeLevelArcs) {
    levels_.resize(height_);
  }
}

void LevelStack::project_up(std::size_t level, Labels& labels) const {
  labels = picked(labels, levels_[level].representatives, effort_.helpers());
}

}  // namespace mocd
