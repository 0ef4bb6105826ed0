// The steps of refinement, which the header describes.

#include "mocd/leiden/refiner.hpp"

#include <cassert>
#include <vector>

#include "mocd/leiden/neighbourhood.hpp"
#include "mocd/problem/invariants.hpp"
#include "mocd/problem/kinds.hpp"
#include "mocd/problem/read_ahead.hpp"

namespace mocd {

Node Refiner::operator()(const Problem& problem, double resolution, Random& random,
                         const Labels& labels, Node count, Labels& groups) {
  const Node group_count = effort_.step("refinement", [&] {
    list_members(labels, count, random);
    merge_within_communities(problem, resolution);
    return number_groups(groups);
  });
  if (problem.neighbours.size() > kManyArcs) {
    members_ = {};
    place_of_ = {};
    group_at_ = {};
    totals_ = {};
  }
  assert(are_connected_parts(problem, groups, group_count, labels));
  if (problem.is_signed() && static_cast<double>(group_count) / problem.node_count() >
                                 effort_.tuning().max_signed_group_share) {
    groups.copy_from(labels);
    return count;
  }
  return group_count;
}

void Refiner::list_members(const Labels& labels, Node count, Random& random) {
  order_.shuffle(static_cast<Node>(labels.size()), effort_.tuning(), random);
  const Helpers helpers = effort_.helpers();
  order_.list(place_of_, helpers);
  members_.assign(labels, count, place_of_, helpers);
  helpers.for_ranges(labels.size(), Helpers::kLightRange, [&](std::size_t begin, std::size_t end) {
    for (auto place = static_cast<Node>(begin); place < end; ++place) {
      place_of_[members_.nodes[place]] = place;
    }
  });
}

void Refiner::merge_within_communities(const Problem& problem, double resolution) {
  group_at_.resize_unset(problem.node_count());
  totals_.clear(problem, effort_.helpers());
  Scheduler& scheduler = effort_.scheduler();
  const std::vector<Node> borders = members_.divide(
      totals_.has_separate_labels(problem) ? scheduler.pieces_for(problem.neighbours.size()) : 1);
  scheduler.parallel_for(borders.size() - 1, [&](std::size_t piece) {
    auto& nearby = scheduler.thread_scratch<Neighbourhood>();
    with_kind(problem, [&](auto weighted, auto kind) {
      merge_singletons<weighted, kind>(problem, resolution / problem.total_weight, borders[piece],
                                       borders[piece + 1], nearby);
    });
  });
  // About half of the nodes are still alone at their visit.
  effort_.count_visits(problem.node_count(), problem.neighbours.size() / 2);
}

Node Refiner::number_groups(Labels& groups) {
  const Helpers helpers = effort_.helpers();
  const Node* const group_at = group_at_.data();
  // The list of members has served, and its memory now holds the number of each group.
  Buffer<Node>& numbers = members_.nodes;
  helpers.generate(numbers, place_of_.size(), [=](auto place) { return group_at[place] == place; });
  const Node count = helpers.exclusive_sums(numbers);
  helpers.generate(groups, place_of_.size(),
                   [=, number_at = numbers.data(), place_of = place_of_.data()](std::size_t node) {
                     return number_at[group_at[place_of[node]]];
                   });
  return count;
}

/// Refines the communities [begin, end).
template <bool Weighted, NullModel::Kind Kind>
void Refiner::merge_singletons(const Problem& problem, double scale, Node begin, Node end,
                               Neighbourhood& nearby) {
  const ReadAhead read_ahead(problem, members_.nodes, place_of_.data());
  for (Node community = begin; community < end; ++community) {
    const Node first = members_.starts[community];
    const Node size = members_[community].size();
    for (Node place = first; place < first + size; ++place) {
      group_at_[place] = place;
      totals_.add(problem, members_.nodes[place], place);
    }
    for (Node place = first; place < first + size; ++place) {
      read_ahead(place);
      if (place % kWindow == 0) {
        effort_.scheduler().checkpoint();
      }
      const Node node = members_.nodes[place];
      if (totals_.size(place) > problem.size(node)) {
        continue;  // another node has joined it
      }
      // The neighbours whose place lies within this community, and then their groups.
      nearby.gather<Weighted>(problem, node, place_of_.data(),
                              [=](Node other) { return other - first < size; });
      nearby.translate(group_at_.data());
      const auto null_cost = totals_.null_cost<Kind>(problem, node, scale);
      const Neighbourhood::Choice best =
          Kind == NullModel::Kind::kChannels || problem.is_signed()
              ? nearby.best_of_any_sign<Weighted>(null_cost, [](Node) { return true; })
              : nearby.best<Weighted>(kNoLabel, null_cost);
      if (best.affinity > 0) {
        group_at_[place] = best.label;
        totals_.add(problem, node, best.label);
      }
    }
  }
}

}  // namespace mocd
