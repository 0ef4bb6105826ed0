#pragma once

// Keeps a level from crumbling, if it only divides communities to keep the cap, `max_size`.
//
// Lost edges, and moves on the levels above, cut small pieces off its communities. Moves of single
// nodes do not put those back: either they gain too little, or the community next door is full. Two
// steps do, and both act only at loose ends, where something has changed in any case. They
// change `labels`, whose communities are connected, and each within one of the `parents`.

#include <algorithm>
#include <map>
#include <utility>

#include "mocd/base/tuning.hpp"
#include "mocd/graph/disjoint_sets.hpp"
#include "mocd/measures/divider.hpp"

namespace mocd {

/// A parent of the last level is divided afresh if that keeps this many times the weight inside.
inline const Tunable<double> kRedivisionFactor{"redivision_factor", 1.1, 1};

/// Each community with a loose end joins the sibling that it has the most weight to, of those
/// that keep the cap with it. A small piece may also join one that a later level divides anyway.
inline void join_siblings(const Problem& problem, const Labels& parents,
                          const Buffer<Node>& loose_ends, Node cap, bool is_last, Labels& labels) {
  const Node count = count_of(labels);
  const Members members(labels, count);
  Buffer<Node> sizes = problem.community_sizes(labels, count);
  Buffer<Node> fixed_counts =
      sum_by_label(labels, count, [&](Node node) { return problem.is_fixed(node) ? 1U : 0U; });
  const auto fit = [&](Node own, Node other) {
    const bool is_divided_below = !is_last && sizes[other] > cap && sizes[own] <= cap / 3;
    return other != own && (sizes[own] + sizes[other] <= cap || is_divided_below) &&
           fixed_counts[own] + fixed_counts[other] < 2;
  };
  DisjointSets joined(count);
  Marks is_done(count);
  for (const Node end : loose_ends) {
    const Node own = joined.find(labels[end]);
    if (std::exchange(is_done[labels[end]], 1) != 0 || sizes[own] >= cap) {
      continue;
    }
    std::map<Node, double> weights{{own, 0}};  // it stays alone unless some weight is positive
    for (const Node node : members[labels[end]]) {
      for (Offset arc = problem.offsets[node]; arc < problem.offsets[node + 1]; ++arc) {
        const Node neighbour = problem.neighbours[arc];
        if (const Node other = joined.find(labels[neighbour]);
            parents[neighbour] == parents[end] && fit(own, other)) {
          weights[other] += problem.weight(arc);
        }
      }
    }
    const auto [other, weight] = max_by(weights, [](const auto& entry) { return entry.second; });
    if (weight > 0) {
      joined.unite(own, other);
      sizes[joined.find(own)] = sizes[own] + sizes[other];
      fixed_counts[joined.find(own)] = fixed_counts[own] + fixed_counts[other];
    }
  }
  for (Node& label : labels) {
    label = joined.find(label);
  }
}

/// Divides each parent with a loose end afresh, and takes that if it is clearly better.
inline void divide_afresh(const Problem& problem, const Labels& parents,
                          const Buffer<Node>& loose_ends, Node cap, const Context& context,
                          Random& random, Labels& labels) {
  Node count = count_of(labels);
  const Members members(parents, count_of(parents));
  const Buffer<Node> sizes = problem.community_sizes(parents, members.count());
  Marks is_done(members.count());
  Divider divider(context);
  for (const Node end : loose_ends) {
    const Node parent = parents[end];
    if (std::exchange(is_done[parent], 1) != 0 || sizes[parent] <= cap) {
      continue;
    }
    const Span<Node> nodes = members[parent];
    const Problem inside = community_of(problem, parents, nodes);
    Labels fresh;
    const Node fresh_count = divider.force(inside, cap, cap, random, fresh);
    const double all = inside.intra(singletons(inside.node_count()));
    const double kept = all - inside.intra(picked(labels, nodes));
    if (all - inside.intra(fresh) > context.tuning[kRedivisionFactor] * std::max(kept, 0.0)) {
      for (Node place = 0; place < fresh.size(); ++place) {
        labels[nodes[place]] = count + fresh[place];
      }
      count += fresh_count;
    }
  }
}

}  // namespace mocd
