#pragma once

// The caller's bounds on the number of communities and on their sizes. Sizes count the caller's
// nodes, also on a contracted graph. Local moving never crosses a bound, and repair/repair.hpp
// brings a partition that lies outside them back within.

#include "mocd/problem/problem.hpp"

namespace mocd {

struct Limits {
  static constexpr auto kNone = static_cast<Node>(kMaxNodes);

  Node min_count = 0;
  Node max_count = kNone;
  /// A component under this size is one community.
  Node min_size = 1;
  Node max_size = kNone;

  [[nodiscard]] bool bound_counts() const { return min_count > 0 || max_count < kNone; }
  /// Whether there are limits that a search from singletons cannot keep move by move.
  [[nodiscard]] bool need_repair() const { return bound_counts() || min_size > 1; }
  [[nodiscard]] bool any() const { return need_repair() || max_size < kNone; }

  /// Throws `std::invalid_argument`, with the reason, if counting the nodes, the components or the
  /// pieces around one node rules out every partition.
  void check(const Problem& problem) const;

  /// Whether communities as `Problem::connect` leaves them keep the limits, and keep fixed nodes
  /// apart.
  [[nodiscard]] bool hold(const Problem& problem, const Labels& labels, Node count) const;
};

}  // namespace mocd
