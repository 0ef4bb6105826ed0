#pragma once

#include <algorithm>

#include "mocd/graph/labels.hpp"

namespace mocd {

/// The nodes of a partition, community by community.
struct Members {
  /// The nodes of one community, in rising order unless another was given.
  struct List {
    const Node* first;
    const Node* last;

    [[nodiscard]] const Node* begin() const { return first; }
    [[nodiscard]] const Node* end() const { return last; }
    [[nodiscard]] Node size() const { return static_cast<Node>(last - first); }
    /// For a member of a list in rising order.
    [[nodiscard]] Node place_of(Node node) const {
      return static_cast<Node>(std::lower_bound(first, last, node) - first);
    }

    /// `values` has one for each node of the graph.
    template <class Value>
    [[nodiscard]] Value sum_of(const Buffer<Value>& values) const {
      Value sum = 0;
      for (const Node node : *this) {
        sum += values[node];
      }
      return sum;
    }
  };

  /// `labels` are under `count`. Storage is reused.
  void assign(const Labels& labels, Node count, Helpers helpers = {});
  /// The same, but each community lists its nodes as they come in `order`, which has each node
  /// once.
  void assign(const Labels& labels, Node count, const Buffer<Node>& order, Helpers helpers);

  /// Cuts the communities into at most so many ranges with about as many nodes each, and returns
  /// their borders, from 0 to `count()`.
  [[nodiscard]] std::vector<Node> divide(unsigned pieces) const;

  [[nodiscard]] Node count() const { return static_cast<Node>(starts.size() - 1); }
  List operator[](Node label) const {
    return {nodes.data() + starts[label], nodes.data() + starts[label + 1]};
  }

  Buffer<Node> starts{0};
  Buffer<Node> nodes;

 private:
  template <class NodeAt>
  void sort(const Labels& labels, Node count, const NodeAt& node_at);
  template <class NodeAt>
  void sort_in_pieces(const Labels& labels, Node count, const NodeAt& node_at, Helpers helpers);
};

/// Divides the communities of `labels` where they cross those of `borders`.
void cut_along(const Labels& borders, Labels& labels);

/// Each node's share of the graph's strength; all 0 in a graph without weight.
Buffer<double> strength_shares(const Graph& graph);

/// The sum of `weights` in each community.
Buffer<double> totals_of(const Buffer<double>& weights, const Labels& labels, Node count);

/// How a set of nodes divides among the communities of a partition. One object serves one thread.
class Overlaps {
 public:
  /// `weights` has one number for each node, none negative.
  explicit Overlaps(const Buffer<double>& weights) : weights_(weights), shared_(weights.size()) {}

  /// Returns the labels with which `nodes` share any weight.
  const Buffer<Node>& tally(Members::List nodes, const Labels& labels);

  /// From the last tally: the weight shared with one label, and with all.
  [[nodiscard]] double with(Node label) const { return shared_[label]; }
  [[nodiscard]] double total() const { return total_; }

 private:
  const Buffer<double>& weights_;
  Buffer<double> shared_;
  Buffer<Node> met_;
  double total_ = 0;
};

}  // namespace mocd
