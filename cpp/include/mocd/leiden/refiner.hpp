#pragma once

#include "mocd/graph/effort.hpp"
#include "mocd/leiden/neighbourhood.hpp"
#include "mocd/leiden/visit_order.hpp"
#include "mocd/partition/overlaps.hpp"
#include "mocd/problem/community_totals.hpp"

namespace mocd {

/// Leiden's second phase. One object serves one thread.
///
/// No community's refinement touches another's. Nodes go by their place in a list of the
/// communities' members, so that each community has a stretch of memory to itself.
class Refiner {
 public:
  explicit Refiner(Effort& effort) : effort_(effort) {}

  /// Cuts each of the communities 0..count-1 into connected groups that hold together at γ, and
  /// returns the number of groups. They are numbered community by community. Under signs, where
  /// that would leave nearly all nodes alone, the groups are the communities.
  Node operator()(const Problem& problem, double resolution, Random& random, const Labels& labels,
                  Node count, Labels& groups);

 private:
  void list_members(const Labels& labels, Node count, Random& random);
  template <bool Weighted, NullModel::Kind Kind>
  void merge_singletons(const Problem& problem, double scale, Node begin, Node end,
                        Neighbourhood& nearby);

  Effort& effort_;
  VisitOrder order_;
  Members members_;
  Buffer<Node> place_of_;
  /// By place: the place of the group's first node.
  Labels group_at_;
  Buffer<Node> numbers_;
  CommunityTotals totals_;
};

}  // namespace mocd
