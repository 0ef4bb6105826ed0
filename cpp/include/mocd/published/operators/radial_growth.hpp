#pragma once

#include <cstddef>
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

/// A breadth-first search that can pause after any node.
struct Growth {
  Buffer<Node> members;
  std::size_t expanding = 0;
  Offset next_arc = 0;

  /// Adds one node to the community. Returns false once the community is closed in.
  bool claim_one(const Graph& graph, Node label, Labels& labels) {
    while (true) {
      for (; next_arc < graph.offsets[members[expanding] + 1]; ++next_arc) {
        if (const Node node = graph.neighbours[next_arc]; labels[node] == kNoLabel) {
          labels[node] = label;
          members.push_back(node);
          return true;
        }
      }
      if (++expanding == members.size()) {
        return false;
      }
      next_arc = graph.offsets[members[expanding]];
    }
  }
};

/// MOGGA+'s initial partitions: exactly `count` connected communities of about one size, each grown
/// in rings around a node of high degree. The smallest that can grow always grows next.
///
/// `components` labels the graph's components. `count` lies between their number and the nodes'.
inline Labels grow_radially(const Graph& graph, const Labels& components, Node count,
                            Random& random) {
  Labels labels(graph.node_count(), kNoLabel);
  std::vector<Growth> growths;
  std::queue<Node> turns;
  for (const Node centre : choose_centres(graph, components, count, random)) {
    labels[centre] = static_cast<Node>(growths.size());
    turns.push(labels[centre]);
    growths.push_back({{centre}, 0, graph.offsets[centre]});
  }
  for (; !turns.empty(); turns.pop()) {
    const Node label = turns.front();
    if (growths[label].claim_one(graph, label, labels)) {
      turns.push(label);
    }
  }
  return labels;
}

}  // namespace mocd
