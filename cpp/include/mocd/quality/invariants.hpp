#pragma once

// Slow checks of what the kernel maintains incrementally. They stand in assertions, so they run in
// the core's tests and under the sanitizers, and cost nothing in the build that users get.

#include "mocd/quality/limits.hpp"
#include "mocd/quality/problem.hpp"

namespace mocd {

#ifdef NDEBUG
inline constexpr bool kChecksInvariants = false;
#else
inline constexpr bool kChecksInvariants = true;
#endif

/// Whether two sums are equal but for rounding, where their terms add up to `magnitude` at most.
bool nearly_equal(double one, double other, double magnitude);

/// Whether `contracted` has a node for each group, with the group's size and strength, and whether
/// its singletons have the f1 and f2 that `groups` have in `problem`.
bool contraction_matches(const Problem& problem, const Labels& groups, const Problem& contracted);

/// Whether each of the groups 0..count-1 is connected, and lies within one community of `labels`.
bool are_connected_parts(const Problem& problem, const Labels& groups, Node count,
                         const Labels& labels);

/// Whether the number and the sizes of the communities are within the limits, and no community
/// holds two fixed nodes. Unlike `Limits::hold`, it accepts any labels, and exempts no small
/// component.
bool keeps_bounds(const Problem& problem, const Limits& limits, const Labels& labels);

}  // namespace mocd
