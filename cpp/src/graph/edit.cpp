#include "mocd/graph/edit.hpp"

#include <algorithm>
#include <atomic>
#include <cmath>
#include <stdexcept>
#include <tuple>
#include <vector>

#include "mocd/parallel/helpers.hpp"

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

std::vector<EditedArc> sorted_arcs(const GraphEdit& edit) {
  std::vector<EditedArc> arcs;
  for (const EdgeList* const edges : {&edit.removed, &edit.added}) {
    check_edges(*edges);
    for (std::size_t edge = 0; edge < edges->edge_count; ++edge) {
      const Node one = edges->source(edge);
      const Node other = edges->target(edge);
      const double weight = edges->weight(edge);
      arcs.push_back({one, other, edges == &edit.added, weight});
      if (one != other) {
        arcs.push_back({other, one, edges == &edit.added, weight});
      }
    }
  }
  std::sort(arcs.begin(), arcs.end());
  return arcs;
}

/// The old node of each new one that has one. They come first. Empty if each keeps its number.
Buffer<Node> old_nodes(const Graph& graph, const GraphEdit& edit) {
  Buffer<Node> nodes;
  for (Node node = 0; edit.positions != nullptr && node < graph.node_count(); ++node) {
    if (edit.positions[node] >= 0) {
      if (edit.positions[node] != static_cast<std::int64_t>(nodes.size())) {
        throw std::invalid_argument("the nodes that stay must keep their order");
      }
      nodes.push_back(node);
    }
  }
  return nodes;
}

class RowEditor {
 public:
  RowEditor(const Graph& graph, const GraphEdit& edit)
      : graph_(graph),
        positions_(edit.positions),
        arcs_(sorted_arcs(edit)),
        old_nodes_(old_nodes(graph, edit)),
        kept_count_(positions_ != nullptr ? old_nodes_.size() : graph.node_count()) {
    if (kept_count_ > edit.added.node_count || edit.removed.node_count != edit.added.node_count) {
      throw std::invalid_argument("the edit has too few nodes");
    }
  }

  /// Goes through the new rows from `begin` to `end`. It calls `copy(first, last)` for each run of
  /// nodes whose rows are as they were. For any other node it calls `keep(target, old arc)` and
  /// `add(target, weight)` in the order of the targets, and then `finish(node)`.
  template <class Copy, class Keep, class Add, class Finish>
  void for_rows(Node begin, Node end, const Copy& copy, const Keep& keep, const Add& add,
                const Finish& finish) const {
    auto next = std::partition_point(arcs_.begin(), arcs_.end(),
                                     [=](const EditedArc& arc) { return arc.source < begin; });
    const auto is_next = [&](Node node, Node before) {
      return next != arcs_.end() && next->source == node && next->target < before;
    };
    for (Node node = begin; node < end;) {
      const Node edited = next != arcs_.end() ? std::min(next->source, end) : end;
      const auto last = static_cast<Node>(std::min<std::size_t>(edited, kept_count_));
      if (positions_ == nullptr && node < last) {
        copy(node, last);
        node = last;
        continue;
      }
      const auto add_those_before = [&](Node target) {
        for (; is_next(node, target); ++next) {
          if (next->is_added) {
            add(next->target, next->weight);
          }
        }
      };
      for (auto [arc, stop] = old_row(node); arc < stop; ++arc) {
        const Node old_target = graph_.neighbours[arc];
        if (positions_ == nullptr || positions_[old_target] >= 0) {
          const auto target =
              positions_ != nullptr ? static_cast<Node>(positions_[old_target]) : old_target;
          add_those_before(target);
          if (!is_next(node, target + 1) || next->is_added) {
            keep(target, arc);
          }
        }
      }
      add_those_before(static_cast<Node>(kMaxNodes));
      finish(node++);
    }
  }

 private:
  [[nodiscard]] std::pair<Offset, Offset> old_row(Node node) const {
    if (node >= kept_count_) {
      return {0, 0};
    }
    const Node old = positions_ != nullptr ? old_nodes_[node] : node;
    return {graph_.offsets[old], graph_.offsets[old + 1]};
  }

  const Graph& graph_;
  const std::int64_t* positions_;
  std::vector<EditedArc> arcs_;
  Buffer<Node> old_nodes_;
  std::size_t kept_count_;
};

}  // namespace

OwnedRows edited_rows(const Graph& graph, double unit, int exponent, const GraphEdit& edit,
                      Scheduler& scheduler) {
  const RowEditor editor(graph, edit);
  const std::size_t node_count = edit.added.node_count;
  const Helpers helpers = scheduler;
  const Offset* const old_offsets = graph.offsets.data();

  Buffer<Offset> starts = helpers.of_ranges(node_count, kWindow, [&](auto begin, auto end) {
    Offset size = 0;
    const auto count = [&](Node /*target*/, auto /*weight*/) { ++size; };
    editor.for_rows(
        static_cast<Node>(begin), static_cast<Node>(end),
        [&](Node first, Node last) { size += old_offsets[last] - old_offsets[first]; }, count,
        count, [](Node /*node*/) {});
    return size;
  });
  const Offset size = Helpers().exclusive_sums(starts);

  const auto weight_of = [&](Offset arc) { return std::ldexp(graph.weight(arc) * unit, exponent); };
  const bool weighted =
      graph.weighted() || std::ldexp(unit, exponent) != 1 || edit.added.weights != nullptr;
  OwnedRows rows;
  rows.offsets.resize_unset(node_count + 1);
  rows.offsets[0] = 0;
  rows.targets.resize_unset(size);
  rows.weights.resize_unset(weighted ? size : 0);
  std::atomic<bool> is_simple{!weighted};
  helpers.for_ranges(node_count, kWindow, [&](std::size_t begin, std::size_t end) {
    Offset place = starts[begin / kWindow];
    const Node* row = rows.targets.data() + place;
    const auto add = [&](Node target, double weight) {
      if (weighted) {
        rows.weights[place] = weight;
      }
      rows.targets[place++] = target;
    };
    const auto copy = [&](Node first, Node last) {
      const Offset from = old_offsets[first];
      const Offset count = old_offsets[last] - from;
      std::copy_n(graph.neighbours.data() + from, count, rows.targets.data() + place);
      for (Offset index = 0; weighted && index < count; ++index) {
        rows.weights[place + index] = weight_of(from + index);
      }
      for (Node node = first; node < last; ++node) {
        rows.offsets[node + 1] = place + (old_offsets[node + 1] - from);
      }
      place += count;
      row = rows.targets.data() + place;
    };
    const auto finish = [&](Node node) {
      const Node* const row_end = rows.targets.data() + place;
      if (std::adjacent_find(row, row_end) != row_end || std::find(row, row_end, node) != row_end) {
        is_simple = false;
      }
      rows.offsets[node + 1] = place;
      row = row_end;
    };
    editor.for_rows(
        static_cast<Node>(begin), static_cast<Node>(end), copy,
        [&](Node target, Offset arc) { add(target, weighted ? weight_of(arc) : 1); }, add, finish);
  });
  rows.is_simple = is_simple;
  if (!std::all_of(rows.weights.begin(), rows.weights.end(),
                   [](double weight) { return std::isfinite(weight); })) {
    throw std::invalid_argument("the weights of an edge add up to more than a float can hold");
  }
  return rows;
}

}  // namespace mocd
