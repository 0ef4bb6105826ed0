#include "mocd/quality/problem.hpp"

#include <algorithm>
#include <utility>

namespace mocd {
namespace {

/// The arcs of the nodes [begin, end) that lead to another community.
///
/// A loop over each row would mispredict its end for nearly every node of a sparse graph. So each
/// node's label is first written beside its arcs, a fixed number at a time, and one long loop then
/// compares those with the labels of the targets.
Offset count_cut_arcs(const Graph& graph, const Node* labels, Node begin, Node end) {
  constexpr Offset kRun = 16;
  constexpr Offset kBatch = 2048;
  Node of_sources[kBatch + kRun];
  Offset cut = 0;
  Node node = begin;
  for (Offset first = graph.offsets[begin]; first < graph.offsets[end]; first += kBatch) {
    const Offset last = std::min(first + kBatch, graph.offsets[end]);
    for (Offset arc = first; arc < last;) {
      std::fill_n(of_sources + (arc - first), kRun, labels[node]);
      arc = std::min({arc + kRun, graph.offsets[node + 1], last});
      node += arc == graph.offsets[node + 1] ? 1 : 0;
    }
    for (Offset arc = first; arc < last; ++arc) {
      cut += labels[graph.neighbours[arc]] != of_sources[arc - first] ? 1 : 0;
    }
  }
  return cut;
}

}  // namespace

double Problem::intra(const Labels& labels, Helpers helpers) const {
  const double cut = helpers.sum_ranges(node_count(), kWindow, [&](auto begin, auto end) {
    if (!weighted()) {
      return static_cast<double>(
          count_cut_arcs(*this, labels.data(), static_cast<Node>(begin), static_cast<Node>(end)));
    }
    double sum = 0;
    for (auto node = static_cast<Node>(begin); node < end; ++node) {
      sum += weight_leaving(*this, labels, node);
    }
    return sum;
  });
  return total_weight > 0 ? ((split.sum(cut) / 2) + (2 * negative_weight)) / total_weight : 1;
}

Node Problem::connect(Labels& labels, Helpers helpers) const {
  return is_signed() ? number_by_first_node(labels) : split_into_components(*this, labels, helpers);
}

bool Problem::separate_fixed(Labels& labels) const {
  if (fixed.empty()) {
    return false;
  }
  const Node count = compact_labels(labels);
  Marks taken(count);
  Node fresh = count;
  for (Node node = 0; node < node_count(); ++node) {
    if (is_fixed(node) && std::exchange(taken[labels[node]], 1) != 0) {
      labels[node] = fresh++;
    }
  }
  return fresh > count;
}

Problem nodes_of(const Problem& whole, Span<Node> nodes, Helpers helpers) {
  Problem part;
  part.take_totals_of(whole);
  part.strengths = picked(whole.strengths, nodes, helpers);
  part.null = whole.null.of_nodes(nodes, helpers);
  part.term = whole.term.of_nodes(nodes);
  part.sizes = picked(whole.sizes, nodes, helpers);
  part.fixed = picked(whole.fixed, nodes, helpers);
  part.offsets.reserve(nodes.size() + 1);
  return part;
}

Problem community_of(const Problem& whole, const Labels& labels, Span<Node> nodes) {
  return part_of(whole, nodes, [&, label = labels[nodes[0]]](Node node) {
    return labels[node] == label
               ? static_cast<Node>(std::lower_bound(nodes.begin(), nodes.end(), node) -
                                   nodes.begin())
               : kNoLabel;
  });
}

}  // namespace mocd
