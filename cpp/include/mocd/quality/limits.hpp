#pragma once

// The caller's bounds on the number of communities and on their sizes. Sizes count the caller's
// nodes, also on a contracted graph. Local moving never crosses a bound, and limits/repair.hpp
// brings a partition that lies outside them back within.

#include <utility>

#include "mocd/quality/problem.hpp"

namespace mocd {

struct Limits {
  static constexpr auto kNone = static_cast<Node>(kMaxNodes);

  Node min_count = 0;
  Node max_count = kNone;
  /// The least size. A component with fewer nodes is one community.
  Node min_size = 1;
  Node max_size = kNone;

  /// Limits with only this `max_size`, which is the one limit that singletons keep.
  static Limits capped(Node most) { return {0, kNone, 1, most}; }

  [[nodiscard]] bool bound_counts() const { return min_count > 0 || max_count < kNone; }
  /// Whether there are limits that a search from singletons cannot keep move by move.
  [[nodiscard]] bool need_repair() const { return bound_counts() || min_size > 1; }
  [[nodiscard]] bool any() const { return need_repair() || max_size < kNone; }

  /// Whether communities as `Problem::connect` leaves them keep the limits, and keep fixed nodes
  /// apart.
  [[nodiscard]] bool hold(const Problem& problem, const Labels& labels, Node count) const {
    if (count < min_count || count > max_count) {
      return false;
    }
    const Buffer<Node> sizes = problem.community_sizes(labels, count);
    Marks is_fixed(problem.fixed.empty() ? 0 : count);
    for (Node node = 0; node < problem.node_count(); ++node) {
      const Node size = sizes[labels[node]];
      const bool too_small =
          size < min_size &&
          (problem.is_signed() ? count > 1 : weight_leaving(problem, labels, node) > 0);
      if (size > max_size || too_small ||
          (problem.is_fixed(node) && std::exchange(is_fixed[labels[node]], 1) != 0)) {
        return false;
      }
    }
    return true;
  }
};

}  // namespace mocd
