// The method is Afforest (Sutton, Ben-Nun and Barak 2018), within each community:
//
//     unite each node with its first few neighbours in its community
//     choose one set in each community, which is very likely to be its largest
//     unite each node outside that set with all its neighbours in its community
//
// An edge with one end in the chosen set is seen from its other end, so most edges are never read.
// Threads unite sets at once, without locks. A set is named after its lowest node, so the result
// does not depend on their timing.

#include "mocd/partition/components.hpp"

#include <algorithm>
#include <cstddef>
#include <limits>

namespace mocd {
namespace {

/// Union-find with path halving. A parent is never a higher node than its child. If `Shared`,
/// several threads use it at once.
template <bool Shared>
struct Forest {
  Node* parents;

  [[nodiscard]] Node parent(Node node) const {
    return as_atomic(parents[node]).load(std::memory_order_relaxed);
  }
  void set_parent(Node node, Node parent) const {
    as_atomic(parents[node]).store(parent, std::memory_order_relaxed);
  }

  [[nodiscard]] Node find(Node node) const {
    // Most paths are this short, so that the loop seldom runs and is seldom mispredicted.
    node = parent(parent(node));
    while (parent(node) != node) {
      const Node above = parent(parent(node));
      set_parent(node, above);
      node = above;
    }
    return node;
  }

  void unite(Node one, Node other) const {
    while (true) {
      one = find(one);
      other = find(other);
      const Node low = std::min(one, other);
      Node high = std::max(one, other);
      if constexpr (!Shared) {
        set_parent(high, low);
        return;
      }
      // It fails if another thread has just given `high` a parent.
      if (low == high ||
          as_atomic(parents[high]).compare_exchange_weak(high, low, std::memory_order_relaxed)) {
        return;
      }
    }
  }
};

/// Unites the node with up to `most` of its neighbours that have its label.
template <bool Shared>
void unite_inside(const Graph& graph, const Node* labels, Node node, Node most,
                  Forest<Shared> forest) {
  for (Offset arc = graph.offsets[node], end = graph.offsets[node + 1]; arc < end; ++arc) {
    if (const Node other = graph.neighbours[arc]; labels[other] == labels[node]) {
      forest.unite(node, other);
      if (--most == 0) {
        return;
      }
    }
  }
}

/// Gives each node the lowest node of its piece.
template <bool Shared>
void find_roots(const Graph& graph, const Labels& labels, Labels& roots, Helpers helpers) {
  constexpr Node kFirstNeighbours = 2;
  Labels parents;
  assign_singletons(parents, graph.node_count(), helpers);
  const Forest<Shared> forest{parents.data()};
  const auto for_each_node = [&](const auto& visit) {
    helpers.for_ranges(graph.node_count(), kWindow, [&](std::size_t begin, std::size_t end) {
      for (auto node = static_cast<Node>(begin); node < end; ++node) {
        visit(node);
      }
    });
  };
  const auto list_roots = [&] {
    helpers.generate(roots, parents.size(),
                     [forest](std::size_t node) { return forest.find(static_cast<Node>(node)); });
  };
  for_each_node(
      [&](Node node) { unite_inside(graph, labels.data(), node, kFirstNeighbours, forest); });
  list_roots();

  // The chosen set is that of the community's lowest node. Labels that share an entry of this table
  // only make the choice worse for all but one of them.
  const Node mask = (Node{1} << (bits_for(labels.size() + 1) - 1)) - 1;
  Labels chosen;
  helpers.fill(chosen, std::size_t{mask} + 1, kNoLabel);
  for_each_node([&](Node node) {
    auto& lowest = as_atomic(chosen[labels[node] & mask]);
    Node seen = roots[node] == node ? lowest.load(std::memory_order_relaxed) : 0;
    while (node < seen && !lowest.compare_exchange_weak(seen, node, std::memory_order_relaxed)) {
    }
  });
  for_each_node([&](Node node) {
    if (roots[node] != chosen[labels[node] & mask]) {
      unite_inside(graph, labels.data(), node, kNoLabel, forest);
    }
  });
  list_roots();
}

}  // namespace

Node split_into_components(const Graph& graph, Labels& labels, Helpers helpers) {
  Labels roots;
  if (helpers.pieces_for(graph.neighbours.size()) > 1) {
    find_roots<true>(graph, labels, roots, helpers);
  } else {
    find_roots<false>(graph, labels, roots, {});
  }
  labels.swap(roots);
  return compact_labels(labels, roots, helpers);
}

}  // namespace mocd
