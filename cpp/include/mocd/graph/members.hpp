#pragma once

// The members of each community, and how they overlap with the communities of another partition.

#include <cstddef>
#include <vector>

#include "mocd/graph/labels.hpp"

namespace mocd {

/// The nodes of a partition, community by community.
struct Members {
  Members() = default;
  Members(const Labels& labels, Node count, Helpers helpers = {}) {
    assign(labels, count, helpers);
  }

  /// Lists the nodes of each label under `count`, and reuses the storage. They rise, or keep the
  /// order that they have in `order`, which lists each once.
  void assign(const Labels& labels, Node count, Helpers helpers = {}, const Node* order = nullptr);

  /// Cuts the communities into ranges for the threads, which take about equal work to read in
  /// `graph`. Returns their borders, from 0 to `count()`.
  [[nodiscard]] std::vector<Node> divide(const Graph& graph, Helpers helpers) const;

  [[nodiscard]] Node count() const { return static_cast<Node>(starts.size() - 1); }
  [[nodiscard]] Node size(Node label) const { return starts[label + 1] - starts[label]; }
  /// The nodes of the communities [begin, end).
  [[nodiscard]] Span<Node> of_range(Node begin, Node end) const {
    return {nodes.data() + starts[begin], nodes.data() + starts[end]};
  }
  Span<Node> operator[](Node label) const { return of_range(label, label + 1); }

  Buffer<Node> starts{0};
  Buffer<Node> nodes;
};

/// The sum of `values` over some nodes.
template <class Value>
Value sum_of(const Buffer<Value>& values, Span<Node> nodes) {
  Value sum = 0;
  for (const Node node : nodes) {
    sum += values[node];
  }
  return sum;
}

/// Divides the communities of `labels` where they cross those of `borders`, and numbers them
/// without gaps.
void cut_along(const Labels& borders, Labels& labels, Helpers helpers = {});

/// Each node's share of the graph's strength; all 0 in a graph without weight.
Buffer<double> strength_shares(const Graph& graph);

/// One row of a contingency table: the weight that some nodes have in common with each community of
/// a partition. Clearing it takes time only for the labels that it has. One object serves one
/// thread.
class Overlaps {
 public:
  explicit Overlaps(std::size_t label_count) : weights_(label_count), labels_(label_count + 1) {}

  /// Replaces the row by that of `nodes`, and returns their total weight.
  template <class WeightOf>
  double tally(Span<Node> nodes, const Labels& labels, const WeightOf& weight_of) {
    clear();
    double total = 0;
    for (const Node node : nodes) {
      if (const double weight = weight_of(node); weight > 0) {
        add(labels[node], weight);
        total += weight;
      }
    }
    return total;
  }
  /// The same, with a weight of 1 for each node.
  double tally(Span<Node> nodes, const Labels& labels) {
    return tally(nodes, labels, [](Node /*node*/) { return 1.0; });
  }

  /// Adds a positive weight.
  void add(Node label, double weight) {
    labels_[count_] = label;
    count_ += weights_[label] == 0 ? 1 : 0;
    weights_[label] += weight;
  }

  void clear() {
    for (const Node label : labels()) {
      weights_[label] = 0;
    }
    count_ = 0;
  }

  /// The labels that have any weight, in the order in which they got it.
  [[nodiscard]] Span<Node> labels() const { return {labels_.data(), labels_.data() + count_}; }
  double operator[](Node label) const { return weights_[label]; }

 private:
  Buffer<double> weights_;
  Buffer<Node> labels_;
  std::size_t count_ = 0;
};

}  // namespace mocd
