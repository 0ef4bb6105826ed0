// The method is Afforest (Sutton, Ben-Nun and Barak 2018), within each community:
//
//     unite each node with those of its first few neighbours that are in its community
//     choose the set of the lowest node in each community, which is likely to be its largest
//     unite each node outside that set with all its neighbours in its community
//
// An edge with one end in the chosen set is seen from its other end, so most edges are never read.
// Threads unite sets at once, without locks. A set is named after its lowest node, so the result
// does not depend on their timing.

#include <algorithm>
#include <array>
#include <cstddef>

#include "mocd/graph/disjoint_sets.hpp"
#include "mocd/graph/labels.hpp"

namespace mocd {
namespace {

/// Unites the ends of some arcs of the nodes [begin, end): of each node's first `count_of(node)`,
/// those for which `joins(node, other)` holds. It lists many before it unites them, so that neither
/// loop branches on a label, which the processor could not predict.
template <bool Shared, class CountOf, class Joins>
void unite_along_arcs(const Graph& graph, Node begin, Node end, DisjointSets& sets,
                      const CountOf& count_of, const Joins& joins) {
  constexpr std::size_t kBatch = 1024;
  std::array<std::array<Node, 2>, kBatch> edges;  // NOLINT(*-member-init)
  std::size_t count = 0;
  const auto unite_listed = [&] {
    for (std::size_t edge = 0; edge < count; ++edge) {
      if constexpr (Shared) {
        sets.unite_shared(edges[edge][0], edges[edge][1]);
      } else {
        sets.unite(edges[edge][0], edges[edge][1]);
      }
    }
    count = 0;
  };
  for (Node node = begin; node < end; ++node) {
    const Node* const others = graph.neighbours.data() + graph.offsets[node];
    for (Node index = 0, arcs = count_of(node); index < arcs; ++index) {
      edges[count] = {node, others[index]};
      count += joins(node, others[index]) ? 1 : 0;
      if (MOCD_RARELY(count == kBatch)) {
        unite_listed();
      }
    }
  }
  unite_listed();
}

/// Merges the ranks' sets. Each tells which of the `roots` it has since put under another.
void unite_across_ranks(const Split& split, DisjointSets& sets, const Labels& roots) {
  Buffer<std::array<Node, 2>> unions;
  for (Node node = 0; node < roots.size(); ++node) {
    if (roots[node] == node && sets.find(node) != node) {
      unions.push_back({node, sets.find(node)});
    }
  }
  split.gather(unions);
  for (const auto [one, other] : unions) {
    sets.unite(one, other);
  }
}

/// For each community, its lowest node, which names a set. Threads can find those at once.
Labels sets_of_lowest_nodes(const Labels& labels, Node mask, Helpers helpers) {
  Labels chosen;
  helpers.fill(chosen, std::size_t{mask} + 1, kNoLabel);
  helpers.for_nodes(labels.size(), Helpers::kLightRange, [&](Node node) {
    auto& lowest = as_atomic(chosen[labels[node] & mask]);
    Node seen = lowest.load(std::memory_order_relaxed);
    while (node < seen && !lowest.compare_exchange_weak(seen, node, std::memory_order_relaxed)) {
    }
  });
  return chosen;
}

/// Gives each node the lowest node of its piece.
template <bool Shared>
void find_roots(const Graph& graph, const Labels& labels, Labels& roots, Helpers helpers) {
  constexpr Node kFirstNeighbours = 3;
  const Node node_count = graph.node_count();
  DisjointSets sets(node_count, helpers);
  if (graph.split) {
    assign_singletons(roots, node_count);
  }
  const auto unite_and_list_roots = [&](const auto& count_of, const auto& joins) {
    helpers.for_ranges(node_count, kWindow, [&](std::size_t begin, std::size_t end) {
      unite_along_arcs<Shared>(graph, static_cast<Node>(begin), static_cast<Node>(end), sets,
                               count_of, joins);
    });
    if (graph.split) {
      unite_across_ranks(graph.split, sets, roots);
    }
    helpers.generate(roots, node_count, [&sets](std::size_t node) {
      return sets.attach(static_cast<Node>(node), sets.find(static_cast<Node>(node)));
    });
  };
  const auto is_inside = [label_of = labels.data()](Node node, Node other) {
    return label_of[node] == label_of[other];
  };
  unite_and_list_roots([&](Node node) { return std::min(graph.degree(node), kFirstNeighbours); },
                       is_inside);

  // Labels that share an entry of this table only make the choice worse for all but one of them.
  const Node mask = (Node{1} << (bits_for(labels.size() + 1) - 1)) - 1;
  const Labels chosen = sets_of_lowest_nodes(labels, mask, helpers);
  unite_and_list_roots(
      [&](Node node) {
        return roots[node] != chosen[labels[node] & mask] ? graph.degree(node) : 0;
      },
      [&](Node node, Node other) {
        return (static_cast<int>(is_inside(node, other)) &
                static_cast<int>(roots[node] != roots[other])) != 0;
      });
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
