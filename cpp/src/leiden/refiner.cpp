#include "mocd/leiden/refiner.hpp"

#include <numeric>
#include <vector>

#include "mocd/leiden/neighbourhood.hpp"
#include "mocd/problem/kinds.hpp"
#include "mocd/problem/read_ahead.hpp"

namespace mocd {

Node Refiner::operator()(const Problem& problem, double resolution, Random& random,
                         const Labels& labels, Node count, Labels& groups) {
  list_members(labels, count, random);
  group_at_.resize_unset(labels.size());
  totals_.clear(problem);
  Workers& workers = effort_.workers();
  const bool one_table = problem.null.kind == NullModel::Kind::kChannels;
  const std::vector<Node> borders =
      members_.divide(one_table ? 1 : workers.pieces_for(problem.neighbours.size()));
  workers.share_out(borders.size() - 1, [&](std::size_t piece) {
    auto& nearby = workers.own<Neighbourhood>();
    nearby.reserve(problem);
    with_kind(problem, [&](auto weighted, auto kind) {
      merge_singletons<weighted, kind>(problem, resolution / problem.total_weight, borders[piece],
                                       borders[piece + 1], nearby);
    });
  });
  effort_.count_visits(labels.size(), problem.neighbours.size() / 2);

  numbers_.resize_unset(labels.size());
  Node group_count = 0;
  for (Node place = 0; place < labels.size(); ++place) {
    numbers_[place] = group_count;
    group_count += group_at_[place] == place ? 1 : 0;
  }
  // Under signs a community need not be connected, and refinement cannot put it together.
  if (problem.is_signed() && 10 * std::size_t{group_count} > 9 * labels.size()) {
    groups.copy_from(labels);
    return count;
  }
  groups.resize_unset(labels.size());
  workers.share_ranges(labels.size(), kWindow, [&](std::size_t begin, std::size_t end) {
    for (std::size_t node = begin; node < end; ++node) {
      groups[node] = numbers_[group_at_[place_of_[node]]];
    }
  });
  return group_count;
}

void Refiner::list_members(const Labels& labels, Node count, Random& random) {
  order_.shuffle(static_cast<Node>(labels.size()), random);
  place_of_.resize_unset(labels.size());
  members_.assign(labels, count, [&](const auto& add) {
    order_.for_each([&](Node node) { place_of_[node] = add(node); });
  });
}

/// A node that is still alone, and only such a node, joins the best group of its community.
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
        effort_.workers().checkpoint();
      }
      const Node node = members_.nodes[place];
      if (totals_.size(place) > problem.size(node)) {
        continue;
      }
      nearby.gather<Weighted>(problem, node, place_of_.data(),
                              [=](Node other) { return other - first < size; });
      nearby.translate(group_at_.data());
      const auto price = totals_.price<Kind>(problem, node, scale);
      const Neighbourhood::Choice best = Kind == NullModel::Kind::kChannels || problem.is_signed()
                                             ? nearby.best_at_any_gain<Weighted>(price)
                                             : nearby.best<Weighted>(kNoLabel, price);
      if (best.gain > 0) {
        group_at_[place] = best.label;
        totals_.add(problem, node, best.label);
      }
    }
  }
}

}  // namespace mocd
