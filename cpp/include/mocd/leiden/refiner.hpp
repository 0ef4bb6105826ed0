#pragma once

// Refinement, the second phase of the Leiden algorithm (Traag, Waltman and van Eck 2019). It
// divides each community into groups, which become the nodes of the next level.
//
//     start with each node as a group of its own
//     for each community, and each of its nodes in a random order:
//         if the node is still alone:
//             move it to the adjacent group of the same community that gains most, if any gains
//
// The paper picks a random group, weighted by gain, among those that are well connected. Taking the
// best one is faster, and the order of the nodes is random already.
//
// Invariant: every group lies within one community and is connected, because a node only joins a
// group that it has an edge to, and no node leaves a group that others have joined. Communities do
// not affect each other, so threads refine them side by side with the same result.
//
// A community is *shared* if it holds much of a large graph, or if the graph is split. Its order is
// then cut into sub-rounds. In each, all threads and ranks choose groups for their own nodes. Those
// choices are then applied in order, each if its node is still alone and still gains.

#include "mocd/base/tuning.hpp"
#include "mocd/graph/effort.hpp"
#include "mocd/graph/members.hpp"
#include "mocd/leiden/neighbourhood.hpp"
#include "mocd/leiden/visit_order.hpp"
#include "mocd/quality/community_totals.hpp"

namespace mocd {

/// With negative weights, refinement is abandoned if groups per node exceed this.
inline const Tunable<double> kMaxSignedGroupShare{"max_signed_group_share", 0.9};

/// Runs refinement. One object serves one thread.
class Refiner {
 public:
  explicit Refiner(Effort& effort) : effort_(effort) {}

  /// Divides the communities 0..count-1 into `groups`, which are numbered community by community,
  /// and returns their number.
  ///
  /// With negative weights a community need not be connected, and refinement may leave nearly all
  /// nodes alone. In that case the groups are the communities themselves.
  Node operator()(const Problem& problem, double resolution, Random& random, const Labels& labels,
                  Node count, Labels& groups);

 private:
  void list_members(const Labels& labels, Node count, Random& random);
  [[nodiscard]] bool is_shared(const Problem& problem, Node community) const;
  void merge_within_communities(const Problem& problem, double resolution);
  template <bool Weighted, NullModel::Kind Kind>
  void merge_singletons(const Problem& problem, double scale, Node begin, Node end,
                        Neighbourhood& nearby);
  template <bool Weighted, NullModel::Kind Kind>
  Neighbourhood::Choice best_group(const Problem& problem, double scale, Node place, Node first,
                                   Node size, Neighbourhood& nearby) const;
  template <bool Weighted, NullModel::Kind Kind>
  void merge_in_sub_rounds(const Problem& problem, double scale);
  Node number_groups(Labels& groups);

  Effort& effort_;
  VisitOrder order_;
  /// The nodes, community by community. A node's index in this list is called its place. The arrays
  /// below go by place, so that each community has a stretch of memory to itself.
  Members members_;
  Buffer<Node> place_of_;
  /// For each place, its group. A group is known by the place of the node that it started from.
  Labels group_at_;
  CommunityTotals totals_;
};

}  // namespace mocd
