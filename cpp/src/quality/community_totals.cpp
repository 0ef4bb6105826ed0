#include "mocd/quality/community_totals.hpp"

#include <algorithm>

#include "mocd/graph/members.hpp"
#include "mocd/quality/invariants.hpp"

namespace mocd {

void CommunityTotals::reset(const Problem& problem, const Labels& labels, Helpers helpers) {
  clear(problem, helpers);
  const Node count = problem.node_count();
  if (has_separate_labels(problem) && helpers.are_many_for(count)) {
    add_by_community(problem, labels, helpers);
  } else if (problem.null.kind != Kind::kSquare || !problem.fixed.empty()) {
    for (Node node = 0; node < count; ++node) {
      add(problem, node, labels[node]);
    }
  } else {
    // The same loop for the most common case, without the branches of `add`.
    const double* const amounts = problem.null.out.data();
    const Node* const sizes = problem.sizes.empty() ? nullptr : problem.sizes.data();
    for (Node node = 0; node < count; ++node) {
      const Node label = labels[node];
      out_[label] += amounts[node];
      sizes_[label] += sizes == nullptr ? 1 : sizes[node];
    }
  }
  count_ = helpers.sum_ranges(count, Helpers::kLightRange, [&](auto begin, auto end) {
    return static_cast<Node>(end - begin -
                             std::count(sizes_.data() + begin, sizes_.data() + end, 0U));
  });
}

/// Counts the totals on many threads. Each community adds its nodes in rising order, so the sums
/// round as in a single loop.
void CommunityTotals::add_by_community(const Problem& problem, const Labels& labels,
                                       Helpers helpers) {
  const Members members(labels, count_of(labels, helpers), helpers);
  const std::vector<Node> borders = members.divide(helpers.pieces_for(labels.size()));
  helpers.parallel_for(borders.size() - 1, [&](std::size_t piece) {
    for (Node label = borders[piece]; label < borders[piece + 1]; ++label) {
      if (problem.null.kind == Kind::kChannels || !problem.fixed.empty()) {
        for (const Node node : members[label]) {
          add(problem, node, label);
        }
        continue;
      }
      // Writing each total once keeps threads from fighting over the cache lines of few labels.
      out_[label] = sum_of(problem.null.out, members[label]);
      if (!in_.empty()) {
        in_[label] = sum_of(problem.null.in, members[label]);
      }
      sizes_[label] =
          problem.sizes.empty() ? members.size(label) : sum_of(problem.sizes, members[label]);
    }
  });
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
    for (const NullModel::Amount& amount : problem.null.channels_of(node)) {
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
