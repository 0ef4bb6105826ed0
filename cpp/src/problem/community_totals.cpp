#include "mocd/problem/community_totals.hpp"

#include <algorithm>
#include <cmath>

#include "mocd/problem/invariants.hpp"

namespace mocd {

void CommunityTotals::reset(const Problem& problem, const Labels& labels) {
  clear(problem);
  const Node count = problem.node_count();
  if (problem.null.kind != Kind::kSquare || !problem.fixed.empty()) {
    for (Node node = 0; node < count; ++node) {
      join(problem, node, labels[node]);
    }
    return;
  }
  // The same loop for the most common case, without the branches of `join`.
  const double* const amounts = problem.null.out.data();
  const Node* const sizes = problem.sizes.empty() ? nullptr : problem.sizes.data();
  for (Node node = 0; node < count; ++node) {
    const Node label = labels[node];
    out_[label] += amounts[node];
    sizes_[label] += sizes == nullptr ? 1 : sizes[node];
  }
  count_ = count - static_cast<Node>(std::count(sizes_.begin(), sizes_.end(), 0));
}

bool CommunityTotals::match(const Problem& problem, const Labels& labels) const {
  CommunityTotals recount;
  recount.reset(problem, labels);
  if (count_ != recount.count_ || sizes_ != recount.sizes_ || has_fixed_ != recount.has_fixed_) {
    return false;
  }
  // With one channel the amounts add up to about the total weight. With several they are shares.
  const double magnitude = std::max(problem.total_weight, 1.0);
  const auto close = [&](double one, double other) { return nearly_equal(one, other, magnitude); };
  if (problem.null.kind != Kind::kChannels) {
    return std::equal(out_.begin(), out_.end(), recount.out_.begin(), close) &&
           std::equal(in_.begin(), in_.end(), recount.in_.begin(), close);
  }
  for (Node node = 0; node < problem.node_count(); ++node) {
    for (const NullModel::Amount& amount : problem.null.amounts_of(node)) {
      const ChannelTable::Cell& kept = channels_.at(labels[node], amount.channel);
      const ChannelTable::Cell& counted = recount.channels_.at(labels[node], amount.channel);
      if (!nearly_equal(kept.out, counted.out, 1) || !nearly_equal(kept.in, counted.in, 1)) {
        return false;
      }
    }
  }
  return true;
}

}  // namespace mocd
