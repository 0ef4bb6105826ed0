#include <algorithm>
#include <numeric>

#include "mocd/limits/feasibility.hpp"

namespace mocd {
namespace {

/// A depth-first forest. Each array but `order` goes by node.
struct Forest {
  /// The nodes in the order in which they were reached.
  Buffer<Node> order;
  /// Each node's place in `order`.
  Buffer<Node> reached;
  Buffer<Node> parent;
  /// The earliest place that an edge leads to from the node's subtree.
  Buffer<Node> earliest;
  Buffer<Node> subtree_size;
};

Forest depth_first(const Problem& problem) {
  const Node count = problem.node_count();
  Forest forest;
  forest.reached.resize(count, kNoLabel);
  forest.parent.resize(count, kNoLabel);
  forest.earliest.resize(count);
  forest.subtree_size.resize(count);
  Buffer<Offset> next_arc(problem.offsets);
  const auto reach = [&](Node node, Node parent) {
    forest.reached[node] = forest.earliest[node] = static_cast<Node>(forest.order.size());
    forest.order.push_back(node);
    forest.parent[node] = parent;
    forest.subtree_size[node] = problem.size(node);
    return node;
  };
  for (Node root = 0; root < count; ++root) {
    Node node = forest.reached[root] == kNoLabel ? reach(root, kNoLabel) : kNoLabel;
    while (node != kNoLabel) {
      if (next_arc[node] < problem.offsets[node + 1]) {
        const Node other = problem.neighbours[next_arc[node]++];
        forest.earliest[node] = std::min(forest.earliest[node], forest.reached[other]);
        node = forest.reached[other] == kNoLabel ? reach(other, node) : node;
        continue;
      }
      const Node parent = forest.parent[node];
      if (parent != kNoLabel) {
        forest.earliest[parent] = std::min(forest.earliest[parent], forest.earliest[node]);
        forest.subtree_size[parent] += forest.subtree_size[node];
      }
      node = parent;
    }
  }
  return forest;
}

}  // namespace

void for_each_cut_node(const Problem& problem,
                       const std::function<void(Node, const std::vector<Node>&)>& visit) {
  const Forest forest = depth_first(problem);
  Node component_size = 0;
  std::vector<Node> pieces;
  for (const Node node : forest.order) {
    component_size = forest.parent[node] == kNoLabel ? forest.subtree_size[node] : component_size;
    // A child's subtree is a piece if no edge leads from it to above the node. The rest is one too.
    pieces.clear();
    for (const Node child : problem.neighbours_of(node)) {
      if (forest.parent[child] == node && forest.earliest[child] >= forest.reached[node]) {
        pieces.push_back(forest.subtree_size[child]);
      }
    }
    const Node rest =
        component_size - std::accumulate(pieces.begin(), pieces.end(), problem.size(node));
    if (rest > 0) {
      pieces.push_back(rest);
    }
    if (pieces.size() > 1) {
      visit(node, pieces);
    }
  }
}

}  // namespace mocd
