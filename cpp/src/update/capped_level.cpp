#include "mocd/update/capped_level.hpp"

#include <algorithm>
#include <map>
#include <utility>

#include "mocd/graph/disjoint_sets.hpp"
#include "mocd/leiden/arrangement.hpp"

namespace mocd {
namespace {

/// The label that has the most weight, if that is positive. Otherwise `kNoLabel`.
Node heaviest(const std::map<Node, double>& weights) {
  const auto most = std::max_element(weights.begin(), weights.end(), [](auto left, auto right) {
    return left.second < right.second;
  });
  return most != weights.end() && most->second > 0 ? most->first : kNoLabel;
}

}  // namespace

void CappedLevel::join_siblings(bool is_last) {
  const Node count = count_of(labels_);
  Members members;
  members.assign(labels_, count);
  Buffer<Node> sizes = problem_.community_sizes(labels_, count);
  Buffer<Node> fixed_counts(count);
  for (Node node = 0; node < problem_.fixed.size(); ++node) {
    fixed_counts[labels_[node]] += problem_.is_fixed(node) ? 1 : 0;
  }
  const auto fit = [&](Node own, Node other) {
    const bool is_divided_below = !is_last && sizes[other] > cap_ && sizes[own] <= cap_ / 3;
    return other != own && (sizes[own] + sizes[other] <= cap_ || is_divided_below) &&
           fixed_counts[own] + fixed_counts[other] < 2;
  };
  DisjointSets joined;
  joined.reset(count);
  Marks is_done(count);
  for (const Node end : loose_ends_) {
    const Node own = joined.find(labels_[end]);
    if (std::exchange(is_done[labels_[end]], 1) != 0 || sizes[own] >= cap_) {
      continue;
    }
    std::map<Node, double> weights;
    for (const Node node : members[labels_[end]]) {
      for (Offset arc = problem_.offsets[node]; arc < problem_.offsets[node + 1]; ++arc) {
        const Node neighbour = problem_.neighbours[arc];
        if (const Node other = joined.find(labels_[neighbour]);
            parents_[neighbour] == parents_[end] && fit(own, other)) {
          weights[other] += problem_.weight(arc);
        }
      }
    }
    if (const Node other = heaviest(weights); other != kNoLabel) {
      joined.unite(own, other);
      sizes[joined.find(own)] = sizes[own] + sizes[other];
      fixed_counts[joined.find(own)] = fixed_counts[own] + fixed_counts[other];
    }
  }
  for (Node& label : labels_) {
    label = joined.find(label);
  }
}

void CappedLevel::divide_afresh(const Context& context, Random& random) {
  Node count = count_of(labels_);
  Members members;
  members.assign(parents_, count_of(parents_));
  const Buffer<Node> sizes = problem_.community_sizes(parents_, members.count());
  Marks is_done(members.count());
  Divider divider(context);
  for (const Node end : loose_ends_) {
    const Node parent = parents_[end];
    if (std::exchange(is_done[parent], 1) != 0 || sizes[parent] <= cap_) {
      continue;
    }
    const Members::List nodes = members[parent];
    const Problem inside = part_of(problem_, nodes.begin(), nodes.end(), [&](Node node) {
      return parents_[node] == parent ? nodes.place_of(node) : kNoLabel;
    });
    Labels fresh;
    const Node fresh_count = divider.force(inside, cap_, cap_, random, fresh);
    const double all = inside.intra(singletons(inside.node_count()));
    const double kept = all - inside.intra(picked(labels_, nodes.begin(), nodes.end()));
    if (all - inside.intra(fresh) > context.tuning.redivision_factor * std::max(kept, 0.0)) {
      for (Node place = 0; place < fresh.size(); ++place) {
        labels_[nodes.begin()[place]] = count + fresh[place];
      }
      count += fresh_count;
    }
  }
}

}  // namespace mocd
