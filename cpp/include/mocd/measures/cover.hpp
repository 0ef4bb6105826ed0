#pragma once

#include <vector>

#include "mocd/graph/packed_labels.hpp"
#include "mocd/parallel/run.hpp"
#include "mocd/quality/problem.hpp"

namespace mocd {

struct Membership {
  Node node;
  Node label;
};

/// The other communities that nodes are tied to well beyond chance, by positive edges, in one pass
/// over them. Throws `std::invalid_argument` if the labels do not fit the graph.
std::vector<Membership> further_memberships(const Problem& problem,
                                            const PackedLabels<Node>& partition,
                                            const RunOptions& options);

}  // namespace mocd
