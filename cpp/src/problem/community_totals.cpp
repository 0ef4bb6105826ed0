#include "mocd/problem/community_totals.hpp"

#include <algorithm>

namespace mocd {

void CommunityTotals::reset(const Problem& problem, const Labels& labels) {
  clear(problem);
  const Node count = problem.node_count();
  if (problem.null.kind != Kind::kSquare || !problem.pins.empty()) {
    for (Node node = 0; node < count; ++node) {
      join(problem, node, labels[node]);
    }
    return;
  }
  // The same without the tests, which take most of its time.
  const double* const amounts = problem.null.out.data();
  const Node* const sizes = problem.sizes.empty() ? nullptr : problem.sizes.data();
  for (Node node = 0; node < count; ++node) {
    const Node label = labels[node];
    out_[label] += amounts[node];
    sizes_[label] += sizes == nullptr ? 1 : sizes[node];
  }
  count_ = count - static_cast<Node>(std::count(sizes_.begin(), sizes_.end(), 0));
}

}  // namespace mocd
