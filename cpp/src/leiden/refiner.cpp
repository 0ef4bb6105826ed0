#include "mocd/leiden/refiner.hpp"

#include <algorithm>
#include <cassert>
#include <vector>

#include "mocd/leiden/local_moving.hpp"
#include "mocd/leiden/neighbourhood.hpp"
#include "mocd/leiden/read_ahead.hpp"
#include "mocd/leiden/visit_order.hpp"
#include "mocd/quality/invariants.hpp"

namespace mocd {
namespace {

/// The memory of refinement, which each thread keeps between calls.
class Refiner {
 public:
  Node run(const Problem& problem, double scale, const Labels& labels, Node count, Effort& effort,
           Random& random, Labels& groups) {
    effort_ = &effort;
    const Helpers helpers = effort.helpers();
    order_.shuffle(problem.node_count(), effort.tuning(), random);
    order_.list(place_of_, helpers);
    members_.assign(labels, count, helpers, place_of_.data());
    helpers.for_nodes(labels.size(), Helpers::kLightRange,
                      [&](Node place) { place_of_[members_.nodes[place]] = place; });
    group_at_.resize_unset(problem.node_count());
    totals_.clear(problem, helpers);
    // About half of the nodes are still alone at their visit.
    effort.count_visits(problem.node_count(), problem.arc_count() / 2);
    const std::vector<Node> borders =
        members_.divide(problem, totals_.has_separate_labels(problem) ? helpers : Helpers());
    with_kind(problem, [&](auto weighted, auto kind) {
      merge_in_sub_rounds<weighted, kind>(problem, scale);
      helpers.parallel_for(borders.size() - 1, [&](std::size_t piece) {
        merge_singletons<decltype(weighted)::value, decltype(kind)::value>(
            problem, scale, borders[piece], borders[piece + 1]);
      });
    });
    return number_groups(groups);
  }

 private:
  Node number_groups(Labels& groups) {
    const Helpers helpers = effort_->helpers();
    const Node* const group_at = group_at_.data();
    // The list of members has served, and its memory now holds the number of each group.
    Buffer<Node>& numbers = members_.nodes;
    helpers.generate(numbers, place_of_.size(),
                     [=](auto place) { return group_at[place] == place; });
    const Node count = helpers.exclusive_sums(numbers);
    helpers.generate(groups, place_of_.size(),
                     [=, number_at = numbers.data(), place_of = place_of_.data()](
                         std::size_t node) { return number_at[group_at[place_of[node]]]; });
    return count;
  }

  /// Whether a community is refined in sub-rounds. On one thread, it would keep the others waiting.
  [[nodiscard]] bool is_shared(const Problem& problem, Node community) const {
    constexpr Offset kManyThreads = 16;
    return problem.split || (members_.size(community) * kManyThreads > problem.node_count() &&
                             effort_->is_large(problem));
  }

  /// Refines those of the communities [begin, end) that are not shared.
  template <bool Weighted, NullModel::Kind Kind>
  [[gnu::noinline]] void merge_singletons(const Problem& problem, double scale, Node begin,
                                          Node end) {
    auto& nearby = effort_->scheduler().thread_scratch<Neighbourhood>();
    const ReadAhead read_ahead(problem, members_.nodes, place_of_.data());
    for (Node community = begin; community < end; ++community) {
      const Node first = members_.starts[community];
      const Node size = is_shared(problem, community) ? 0 : members_.size(community);
      for (Node place = first; place < first + size; ++place) {
        group_at_[place] = place;
        totals_.add(problem, members_.nodes[place], place);
      }
      for (Node place = first; place < first + size; ++place) {
        read_ahead(place);
        if (place % kWindow == 0) {
          effort_->scheduler().checkpoint();
        }
        if (const auto best =
                best_group<Weighted, Kind>(problem, scale, place, first, size, nearby);
            best.affinity > 0) {
          group_at_[place] = best.label;
          totals_.add(problem, members_.nodes[place], best.label);
        }
      }
    }
  }

  /// The best group for the node at `place`, whose community has `size` places from `first`. The
  /// affinity is 0 if none gains, or if another node has joined it.
  template <bool Weighted, NullModel::Kind Kind>
  [[gnu::always_inline]] Neighbourhood::Choice best_group(const Problem& problem, double scale,
                                                          Node place, Node first, Node size,
                                                          Neighbourhood& nearby) const {
    const Node node = members_.nodes[place];
    if (totals_.size(place) > problem.size(node)) {
      return {kNoLabel, 0};
    }
    // The neighbours whose place lies within this community, and then their groups.
    nearby.gather<Weighted>(problem, node, place_of_.data(),
                            [=](Node other) { return other - first < size; });
    nearby.translate(group_at_.data());
    const auto null_cost = totals_.null_cost<Kind>(problem, node, scale);
    return Kind >= NullModel::Kind::kChannels || problem.is_signed()
               ? nearby.best_of_any_sign<Weighted>(null_cost, [](Node) { return true; })
               : nearby.best<Weighted>(null_cost);
  }

  template <bool Weighted, NullModel::Kind Kind>
  void merge_in_sub_rounds(const Problem& problem, double scale) {
    /// The owned nodes of one sub-round, and the community of each.
    struct Visits {
      Buffer<Node> nodes;
      Buffer<Node> communities;
    };
    struct Join {
      Node place;
      Node group;
      /// The weight of the node's edges to the group.
      double weight;
    };
    const auto null_cost = [&](Node place, Node group) {
      return totals_.null_cost<Kind>(problem, members_.nodes[place], scale)(group);
    };
    const auto [first_owned, end_of_owned] = problem.owned_nodes();
    std::vector<Visits> sub_rounds;
    for (Node community = 0; community < members_.count(); ++community) {
      if (!is_shared(problem, community)) {
        continue;
      }
      sub_rounds.resize(effort_->tuning()[kSubRounds]);
      const Node first = members_.starts[community];
      const Node size = members_.size(community);
      for (Node place = first; place < first + size; ++place) {
        const Node node = members_.nodes[place];
        group_at_[place] = place;
        totals_.add(problem, node, place);
        if (node >= first_owned && node < end_of_owned) {
          Visits& visits = sub_rounds[(place - first) * sub_rounds.size() / size];
          visits.nodes.push_back(node);
          visits.communities.push_back(community);
        }
      }
    }
    for (const Visits& visits : sub_rounds) {
      constexpr std::size_t kVisitsAPiece = 256;
      Buffer<Join> joins;
      joins.resize_unset(visits.nodes.size());
      const ReadAhead read_ahead(problem, visits.nodes, place_of_.data());
      effort_->helpers().for_ranges(joins.size(), kVisitsAPiece, [&](auto begin, auto end) {
        auto& nearby = effort_->scheduler().thread_scratch<Neighbourhood>();
        for (std::size_t index = begin; index < end; ++index) {
          read_ahead(index);
          const Node place = place_of_[visits.nodes[index]];
          const Node community = visits.communities[index];
          const auto [group, affinity] = best_group<Weighted, Kind>(
              problem, scale, place, members_.starts[community], members_.size(community), nearby);
          joins[index] = {place, group, affinity > 0 ? affinity + null_cost(place, group) : 0};
        }
      });
      erase_where(joins, [](Join one) { return one.weight == 0; });
      if (problem.split) {
        problem.split.gather(joins);
        std::sort(joins.begin(), joins.end(), by([](Join one) { return one.place; }));
      }
      for (const auto [place, chosen, weight] : joins) {
        // The chosen group may have been one node, which has joined another meanwhile.
        const Node node = members_.nodes[place];
        const Node group = group_at_[chosen];
        if (totals_.size(place) == problem.size(node) && weight > null_cost(place, group)) {
          group_at_[place] = group;
          totals_.add(problem, node, group);
        }
      }
    }
  }

  Effort* effort_ = nullptr;
  VisitOrder order_;
  /// The nodes, community by community. A node's index in this list is called its place. The arrays
  /// below go by place, so that each community has a stretch of memory to itself.
  Members members_;
  Buffer<Node> place_of_;
  /// For each place, its group. A group is known by the place of the node that it started from.
  Labels group_at_;
  CommunityTotals totals_;
};

}  // namespace

Node refine(const Problem& problem, double resolution, const Labels& labels, Node count,
            Effort& effort, Random& random, Labels& groups) {
  auto& refiner = effort.scheduler().thread_scratch<Refiner>();
  const Node group_count = effort.step("refinement", [&] {
    return refiner.run(problem, resolution / problem.total_weight, labels, count, effort, random,
                       groups);
  });
  if (problem.arc_count() > kManyArcs) {
    refiner = {};
  }
  assert(are_connected_parts(problem, groups, group_count, labels));
  if (problem.is_signed() && static_cast<double>(group_count) / problem.node_count() >
                                 effort.tuning()[kMaxSignedGroupShare]) {
    groups.copy_from(labels);
    return count;
  }
  return group_count;
}

}  // namespace mocd
