#pragma once

#include "mocd/quality/problem.hpp"

namespace mocd {

struct Description {
  double length = 0;
  /// The part of the length that names each node's community: the last two terms below.
  double label_cost = 0;
};

/// The nats that a degree-corrected planted-partition model takes to describe the graph and the
/// partition, less those that one community takes. `terms` is the partition's (f1, f2).
///
///     L = −m·[(1−f1)·ln((1−f1)/f2) + f1·ln(f1/(1−f2))] + ln(N!/Π n_c!) + ln C(N−1, k−1)
///
/// m is `Graph::informative_edges`. Isolated nodes count for nothing.
Description describe(const Problem& graph, const Labels& labels, Node label_count,
                     const Terms& terms);

/// The bracket in L: the divergence of the share inside communities from the share expected.
double evidence_per_edge(const Terms& terms);

/// The last two terms of L. Sizes of 0 count for nothing.
double label_cost(const Buffer<Node>& sizes);

/// ln(number!). `std::lgamma` will not do, because it writes to a global that threads would share.
double log_factorial(Node number);

}  // namespace mocd
