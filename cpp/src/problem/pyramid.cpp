#include "mocd/problem/pyramid.hpp"

#include <utility>

namespace mocd {

void Pyramid::start_from(const Problem& base) {
  while (height_ > 0) {
    pop();
  }
  base_ = &base;
  base_arcs_ = base.neighbours.size();
}

void Pyramid::push(Labels& groups, Node count, Labels& labels) {
  Level& next = height_ < levels_.size() ? levels_[height_] : levels_.emplace_back();
  next.groups.swap(groups);
  next.node_count = count;
  contract_(top(), next.groups, count, next.problem);
  effort_.count_pass(top());
  gather(height_, labels);
  const std::size_t arcs = top().neighbours.size();
  if (height_ > 0 && arcs > kManyArcs && 3 * next.problem.neighbours.size() > 2 * arcs) {
    levels_[height_ - 1].problem = {};
  }
  ++height_;
}

void Pyramid::pop() {
  --height_;
  if (base_arcs_ > kManyArcs) {
    levels_.resize(height_);
  }
}

void Pyramid::gather(std::size_t level, Labels& labels) const {
  const Level& next = levels_[level];
  Labels gathered;
  gathered.resize_unset(next.node_count);
  for (std::size_t node = 0; node < labels.size(); ++node) {
    gathered[next.groups[node]] = labels[node];
  }
  labels = std::move(gathered);
}

}  // namespace mocd
