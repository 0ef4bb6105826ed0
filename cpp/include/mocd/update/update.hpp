#pragma once

// Brings a partition, or nested partitions, up to date after the graph has changed. A node is
// *touched* if it is new, or if one of its edges has changed.
//
//     new nodes start alone, and all others in their old communities
//     choose some communities to *reopen*
//     improve around the touched nodes and the members of those communities     local_search.hpp
//     split any community that has become disconnected
//     under limits: repair the partition if it breaks them                      repair.hpp
//
// Moving touched nodes alone never splits or merges a community, so the quality would drift.
// Reopening every touched community would read nearly the whole graph for a few changes. So a
// community is reopened with a probability in proportion to its edges at touched nodes, divided by
// its other edges. The expected work then follows the size of the change. A community is reopened
// about once whenever a fixed share of it has changed, and always if half of it changes at once.
//
// Nested partitions are updated from the coarsest down. Each level is first cut along the borders
// of the level above, and its nodes then move only within their parent. A level that only keeps
// `max_size` takes two more steps, which capped_level.hpp describes.

#include <cstdint>
#include <utility>
#include <vector>

#include "mocd/base/tuning.hpp"
#include "mocd/measures/solution.hpp"
#include "mocd/quality/limits.hpp"
#include "mocd/quality/models.hpp"

namespace mocd {

/// A move must gain this share of the strength of what moves.
inline const Tunable<double> kUpdateMinGain{"update_min_gain", 0.004};
/// The same in a hierarchy, for its coarse levels and for its fine ones. Measured: with 0.05 on
/// the fine levels, three times as many clusters change, and they are no better.
inline const Tunable<double> kCoarseLevelMinGain{"coarse_level_min_gain", 0.05};
inline const Tunable<double> kFineLevelMinGain{"fine_level_min_gain", 0.3};
/// A level is coarse if it follows a scale, and the typical node's community has so many nodes.
/// Such communities change every day in any case.
inline const Tunable<double> kCoarseLevelSize{"coarse_level_size", 50};
/// A community's probability of being reopened, over the ratio of its touched part to the rest.
inline const Tunable<double> kReopeningFactor{"reopening_factor", 1.25};
/// A community's probability of being reopened, over the share by which the total weight changed.
inline const Tunable<double> kGrowthFactor{"growth_factor", 5};
/// Further touched communities are reopened while all together take less work than this to read.
inline const Tunable<double> kNegligibleReopeningWork{"negligible_reopening_work", 5e4};

/// How a graph differs from the one that was partitioned.
struct GraphChange {
  /// For each node, its number in the old graph, or −1. Empty if the nodes are the same.
  std::vector<std::int64_t> sources;
  std::vector<std::int64_t> touched;
  /// The touched nodes that may have lost an edge.
  std::vector<std::int64_t> weakened;
  /// The change of the total weight, as a share of the larger total. It shifts the null model for
  /// all communities, so it adds to each one's probability of being reopened.
  double growth = 0;
};

/// A partition and its resolution, which is negative if the level only divides communities for
/// `max_size`.
using OldLevel = std::pair<PackedLabels<Node>, double>;

/// Updates one partition. Throws `std::invalid_argument` if it cannot keep the limits, or, like the
/// functions below, if its arguments do not fit the graph.
Solution update_partition(const Problem& problem, const OldLevel& old, const GraphChange& change,
                          const Limits& limits, const RunOptions& options);

/// Updates nested partitions, of which fewer may be left. `max_size` holds for the last level.
std::vector<Solution> update_levels(const Problem& problem, const std::vector<OldLevel>& old,
                                    const GraphChange& change, Node max_size,
                                    const RunOptions& options);

/// The contingency table of two partitions across a change. It has three numbers for each old and
/// new label that share nodes: the two, and the count of those nodes. A new node's old label is −1.
std::vector<std::int64_t> shared_nodes(const PackedLabels<Node>& before,
                                       const PackedLabels<Node>& after, const GraphChange& change);

/// For each node, a hash of its edges and their weights, in which a neighbour is known by its entry
/// of `sources`. A node whose hash is as it was in the old graph is not touched. Saved results hold
/// these hashes, so the formula must not change.
std::vector<std::uint32_t> edge_hashes(const InputProblem& problem,
                                       const std::vector<std::int64_t>& sources,
                                       const RunOptions& options);

}  // namespace mocd
