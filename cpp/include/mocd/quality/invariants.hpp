#pragma once

// Slow checks of what the kernel maintains incrementally. They stand in assertions, so they run in
// the core's tests and under the sanitizers, and cost nothing in the build that users get.

#include <algorithm>
#include <cmath>

#include "mocd/graph/members.hpp"
#include "mocd/quality/limits.hpp"
#include "mocd/quality/problem.hpp"

namespace mocd {

#ifdef NDEBUG
inline constexpr bool kChecksInvariants = false;
#else
inline constexpr bool kChecksInvariants = true;
#endif

/// Whether two sums are equal but for rounding, where their terms add up to `magnitude` at most.
inline bool nearly_equal(double one, double other, double magnitude) {
  return std::abs(one - other) <= 1e-9 * magnitude;
}

/// Whether `contracted` has a node for each group, with the group's size and strength, and whether
/// its singletons have the f1 and f2 that `groups` have in `problem`.
inline bool contraction_matches(const Problem& problem, const Labels& groups,
                                const Problem& contracted) {
  const Node count = contracted.node_count();
  if (count_of(groups) > count) {
    return false;
  }
  const Buffer<Node> sizes = problem.community_sizes(groups, count);
  const Buffer<double> strengths =
      sum_by_label(groups, count, [&](Node node) { return problem.strength(node); });
  for (Node group = 0; group < count; ++group) {
    if (contracted.size(group) != sizes[group] ||
        !nearly_equal(contracted.strength(group), strengths[group], strengths[group])) {
      return false;
    }
  }
  const Terms before = problem.terms(groups, count);
  const Terms after = contracted.terms(singletons(count), count);
  return contracted.total_weight == problem.total_weight &&
         nearly_equal(before.intra, after.intra, 1) && nearly_equal(before.inter, after.inter, 1);
}

/// Whether each of the groups 0..count-1 is connected, and lies within one community of `labels`.
inline bool are_connected_parts(const Problem& problem, const Labels& groups, Node count,
                                const Labels& labels) {
  Labels pieces(groups);
  cut_along(labels, pieces);
  return count_of(groups) == count && split_into_components(problem, pieces) == count;
}

/// Whether the number and the sizes of the communities are within the limits, and no community
/// holds two fixed nodes. Unlike `Limits::hold`, it accepts any labels, and exempts no small
/// component.
inline bool keeps_bounds(const Problem& problem, const Limits& limits, const Labels& labels) {
  Labels compact(labels);
  const Node count = number_by_first_node(compact);
  const Buffer<Node> sizes = problem.community_sizes(compact, count);
  const auto fits = [&](Node size) { return size >= limits.min_size && size <= limits.max_size; };
  return count >= limits.min_count && count <= limits.max_count &&
         std::all_of(sizes.begin(), sizes.end(), fits) && !problem.separate_fixed(compact);
}

}  // namespace mocd
