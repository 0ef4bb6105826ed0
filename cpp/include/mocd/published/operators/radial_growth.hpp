#pragma once

#include <algorithm>
#include <queue>
#include <utility>
#include <vector>

#include "mocd/base/random.hpp"
#include "mocd/graph/labels.hpp"

namespace mocd {

/// Chooses a centre in each component, and each further one where centres are fewest for the nodes.
inline Buffer<Node> choose_centres(const Graph& graph, const Labels& components, Node count,
                                   Random& random) {
  std::vector<Buffer<Node>> unchosen(count_of(components));
  for (Node node = 0; node < graph.node_count(); ++node) {
    unchosen[components[node]].push_back(node);
  }
  Buffer<Node> centres;
  Buffer<Node> centres_in(unchosen.size());
  std::priority_queue<std::pair<double, Node>> crowded;
  const auto add_centre = [&](Node component) {
    Buffer<Node>& nodes = unchosen[component];
    // The paper takes the highest degree, which would make every initial partition the same.
    const Node one = random.index(nodes);
    const Node two = random.index(nodes);
    std::swap(nodes[graph.degree(nodes[two]) > graph.degree(nodes[one]) ? two : one], nodes.back());
    centres.push_back(nodes.back());
    nodes.pop_back();
    const double taken = ++centres_in[component];
    if (!nodes.empty()) {
      crowded.emplace((static_cast<double>(nodes.size()) + taken) / taken, component);
    }
  };
  for (Node component = 0; component < unchosen.size(); ++component) {
    add_centre(component);
  }
  while (centres.size() < count) {
    const Node component = crowded.top().second;
    crowded.pop();
    add_centre(component);
  }
  return centres;
}

/// MOGGA+'s initial partitions: exactly `count` connected communities of about one size, each grown
/// in rings around a node of high degree. The smallest that can grow always grows next.
///
/// `components` labels the graph's components. `count` lies between their number and the nodes'.
inline Labels grow_radially(const Graph& graph, const Labels& components, Node count,
                            Random& random) {
  // Each community is a breadth-first search that pauses after each node that it claims.
  Labels labels(graph.node_count(), kNoLabel);
  std::vector<std::queue<Span<Node>>> unread(count);
  std::queue<Node> turns;
  const auto claim = [&](Node node, Node label) {
    labels[node] = label;
    unread[label].push(graph.neighbours_of(node));
    turns.push(label);
  };
  for (const Node centre : choose_centres(graph, components, count, random)) {
    claim(centre, static_cast<Node>(turns.size()));
  }
  for (; !turns.empty(); turns.pop()) {
    for (auto& rows = unread[turns.front()]; !rows.empty(); rows.pop()) {
      Span<Node>& row = rows.front();
      row.first =
          std::find_if(row.first, row.last, [&](Node node) { return labels[node] == kNoLabel; });
      if (row.size() > 0) {
        claim(*row.first, turns.front());
        break;
      }
    }
  }
  return labels;
}

}  // namespace mocd
