// The rows of a graph after some edges and nodes have come and gone. Only the changed edges are
// sorted. They are merged into the rows that they belong to, and all other rows are copied.

#include <algorithm>
#include <atomic>
#include <cmath>
#include <stdexcept>
#include <tuple>
#include <vector>

#include "mocd/graph/labels.hpp"
#include "mocd/graph/rows.hpp"

namespace mocd {
namespace {

struct EditedArc {
  Node source;
  Node target;
  bool is_added;
  double weight;

  bool operator<(const EditedArc& other) const {
    return std::tie(source, target, is_added, weight) <
           std::tie(other.source, other.target, other.is_added, other.weight);
  }
};

/// The arcs that go and come, in rising order. A last one, of no node, marks the end.
std::vector<EditedArc> sorted_arcs(const GraphEdit& edit) {
  std::vector<EditedArc> arcs{{static_cast<Node>(kMaxNodes), 0, false, 0}};
  for (const EdgeList* const edges : {&edit.removed, &edit.added}) {
    check_edges(*edges);
    const auto add = [&](Node source, Node target, double weight) {
      arcs.push_back({source, target, edges == &edit.added, weight});
    };
    for (std::size_t edge = 0; edge < edges->edge_count; ++edge) {
      edges->for_each_arc(edge, add);
    }
  }
  std::sort(arcs.begin(), arcs.end());
  return arcs;
}

/// The old node of each new one that has one. They come first. Empty if each keeps its number.
Buffer<Node> old_nodes(const Graph& graph, const GraphEdit& edit) {
  Buffer<Node> nodes;
  for (Node node = 0; edit.positions != nullptr && node < graph.node_count(); ++node) {
    if (edit.positions[node] != -1) {
      if (edit.positions[node] != static_cast<std::int64_t>(nodes.size())) {
        throw std::invalid_argument("the nodes that stay must keep their order");
      }
      nodes.push_back(node);
    }
  }
  return nodes;
}

/// Lays out the new rows. Each method starts at `place`, and returns the place after its rows. It
/// only counts, unless it `Writes`.
struct RowEditor {
  const Graph& graph;
  double unit;
  int exponent;
  const GraphEdit& edit;
  OwnedRows& rows;
  std::vector<EditedArc> arcs = sorted_arcs(edit);
  Buffer<Node> kept = old_nodes(graph, edit);
  Node kept_count = edit.positions != nullptr ? static_cast<Node>(kept.size()) : graph.node_count();
  bool weighted =
      graph.weighted() || std::ldexp(unit, exponent) != 1 || edit.added.weights != nullptr;
  std::atomic<bool> is_simple{!weighted};

  template <bool Writes>
  Offset edit_rows(std::size_t begin, std::size_t end, Offset place) {
    const EditedArc* next = &*std::partition_point(
        arcs.begin(), arcs.end(), [=](const EditedArc& arc) { return arc.source < begin; });
    for (auto node = static_cast<Node>(begin); node < end;) {
      const Node last = std::min({next->source, static_cast<Node>(end), kept_count});
      place = edit.positions == nullptr && node < last
                  ? copy_rows<Writes>(std::exchange(node, last), last, place)
                  : merge_row<Writes>(node++, next, place);
    }
    return place;
  }

  /// Copies the rows of a run of nodes that the edit does not touch.
  template <bool Writes>
  Offset copy_rows(Node first, Node last, Offset place) {
    const Offset from = graph.offsets[first];
    const Offset count = graph.offsets[last] - from;
    if constexpr (Writes) {
      std::copy_n(graph.neighbours.data() + from, count, rows.targets.data() + place);
      for (Offset index = 0; weighted && index < count; ++index) {
        rows.weights[place + index] = old_weight(from + index);
      }
      for (Node node = first; node < last; ++node) {
        rows.offsets[node + 1] = place + (graph.offsets[node + 1] - from);
      }
    }
    return place + count;
  }

  /// Merges a node's old row with its edited arcs, which start at `next`.
  template <bool Writes>
  Offset merge_row(Node node, const EditedArc*& next, Offset place) {
    Node previous = node;
    const auto add = [&](Node target, double weight) {
      if constexpr (Writes) {
        rows.targets[place] = target;
        if (weighted) {
          rows.weights[place] = weight;
        } else if (target == node || target == std::exchange(previous, target)) {
          is_simple = false;
        }
      }
      ++place;
    };
    const auto add_those_before = [&](Node target) {
      for (; next->source == node && next->target < target; ++next) {
        if (next->is_added) {
          add(next->target, next->weight);
        }
      }
    };
    const Node old = edit.positions != nullptr && node < kept_count ? kept[node] : node;
    for (Node index = 0, degree = node < kept_count ? graph.degree(old) : 0; index < degree;
         ++index) {
      const Offset arc = graph.offsets[old] + index;
      if (const Node target = new_number(graph.neighbours[arc]); target != kNoLabel) {
        add_those_before(target);
        if (next->source != node || next->target != target || next->is_added) {
          add(target, Writes && weighted ? old_weight(arc) : 1);
        }
      }
    }
    add_those_before(static_cast<Node>(kMaxNodes));
    if constexpr (Writes) {
      rows.offsets[node + 1] = place;
    }
    return place;
  }

  /// An old node's new number, or `kNoLabel` if it is removed.
  [[nodiscard]] Node new_number(Node old) const {
    return edit.positions != nullptr ? static_cast<Node>(edit.positions[old]) : old;
  }
  [[nodiscard]] double old_weight(Offset arc) const {
    return std::ldexp(graph.weight(arc) * unit, exponent);
  }
};

}  // namespace

OwnedRows edited_rows(const Graph& graph, double unit, int exponent, const GraphEdit& edit,
                      Helpers helpers) {
  OwnedRows rows;
  RowEditor editor{graph, unit, exponent, edit, rows};
  const std::size_t node_count = edit.added.node_count;
  if (editor.kept_count > node_count || edit.removed.node_count != node_count) {
    throw std::invalid_argument("the edit has too few nodes");
  }
  Buffer<Offset> starts = helpers.of_ranges(node_count, kWindow, [&](auto begin, auto end) {
    return editor.edit_rows<false>(begin, end, 0);
  });
  rows.offsets.resize_unset(node_count + 1);
  rows.offsets[0] = 0;
  rows.targets.resize_unset(Helpers().exclusive_sums(starts));
  rows.weights.resize_unset(editor.weighted ? rows.targets.size() : 0);
  helpers.for_ranges(node_count, kWindow, [&](auto begin, auto end) {
    editor.edit_rows<true>(begin, end, starts[begin / kWindow]);
  });
  rows.is_simple = editor.is_simple;
  if (!std::all_of(rows.weights.begin(), rows.weights.end(),
                   [](double weight) { return std::isfinite(weight); })) {
    throw std::invalid_argument("the weights of an edge add up to more than a float can hold");
  }
  return rows;
}

}  // namespace mocd
