#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <limits>
#include <utility>
#include <vector>

#include "mocd/partition/labels.hpp"
#include "mocd/runtime/bits.hpp"

namespace mocd {

/// Finds the community that one node has the most to gain from joining.
///
/// No loop here branches on a label, which would be a coin toss.
class Neighbourhood {
 public:
  struct Choice {
    Node label;
    double gain;
  };

  void reserve(const Graph& graph) {
    totals_.resize(std::max<std::size_t>(totals_.size(), graph.node_count()));
    met_.resize(totals_.size());
  }

  /// Notes the labels of the neighbours for which `admits(label)` holds, and returns the weight
  /// to the others.
  template <bool Weighted, class Admits>
  double gather(const Graph& graph, Node node, const Node* labels, const Admits& admits) {
    make_room(graph.degree(node));
    static constexpr double kShareLeftOut[] = {1, 0};
    const Node* const neighbours = graph.neighbours.data();
    const double* const weights = graph.weights.data();
    Node* const kept_labels = labels_.data();
    double* const kept_weights = weights_.data();
    std::size_t size = 0;
    double left_out = 0;
    const Offset end = graph.offsets[node + 1];
    for (Offset arc = graph.offsets[node]; arc < end; ++arc) {
      const Node label = labels[neighbours[arc]];
      const std::size_t admitted = admits(label) ? 1 : 0;
      kept_labels[size] = label;
      if constexpr (Weighted) {
        const double weight = weights[arc];
        kept_weights[size] = weight;
        left_out += weight * kShareLeftOut[admitted];
      }
      size += admitted;
    }
    size_ = size;
    return Weighted ? left_out : static_cast<double>(graph.degree(node) - static_cast<Node>(size));
  }

  /// Replaces each gathered label by its entry in `labels`.
  void translate(const Node* labels) {
    for (std::size_t index = 0; index < size_; ++index) {
      labels_[index] = labels[labels_[index]];
    }
  }

  /// The gathered label whose weight exceeds its `price` by most; if none does, `fallback` and 0.
  /// No weight may be negative.
  template <bool Weighted, class Price>
  Choice best(Node fallback, const Price& price) {
    double* const totals = totals_.data();
    const Node* const labels = labels_.data();
    const std::size_t size = size_;
    // Positive doubles order as their bits do, and integers compare with less delay. A label's
    // total only grows, so the best running gain is the best final one.
    std::int64_t top = 0;
    Node winner = fallback;
    for (std::size_t index = 0; index < size; ++index) {
      const Node label = labels[index];
      totals[label] += Weighted ? weights_[index] : 1;
      const auto gain = same_bits<std::int64_t>(totals[label] - price(label));
      winner = gain > top ? label : winner;
      top = std::max(gain, top);
    }
    for (std::size_t index = 0; index < size; ++index) {
      totals[labels[index]] = 0;
    }
    return {winner, same_bits<double>(top)};
  }

  struct Verdict {
    Choice best;
    double inside;
  };

  /// `gather` of the labels other than `own`, and `best`, in one. It is faster where few neighbours
  /// have `own`.
  template <bool Weighted, class Price>
  Verdict weigh_all(const Graph& graph, Node node, const Node* labels, const Price& price) {
    const std::size_t size = graph.degree(node);
    make_room(size);
    const Node* const neighbours = graph.neighbours.data() + graph.offsets[node];
    const double* const weights = Weighted ? graph.weights.data() + graph.offsets[node] : nullptr;
    double* const totals = totals_.data();
    Node* const met = labels_.data();
    for (std::size_t index = 0; index < size; ++index) {
      const Node label = met[index] = labels[neighbours[index]];
      totals[label] += Weighted ? weights[index] : 1;
    }
    const double inside = std::exchange(totals[labels[node]], 0);
    std::int64_t top = 0;
    Node winner = kNoLabel;
    for (std::size_t index = 0; index < size; ++index) {
      const Node label = met[index];
      const auto gain = same_bits<std::int64_t>(std::exchange(totals[label], 0) - price(label));
      winner = gain > top ? label : winner;
      top = std::max(gain, top);
    }
    return {{winner, same_bits<double>(top)}, inside};
  }

  /// The same at any gain, for any weights, and among `others` too. It asks one price of each
  /// label, and passes over those whose price is infinite. If none is left, `kNoLabel` and −∞.
  template <bool Weighted, class Price>
  Choice best_at_any_gain(const Price& price, const std::vector<Node>& others = {}) {
    Node* const labels = labels_.data();
    std::size_t distinct = 0;
    for (std::size_t index = 0; index < size_; ++index) {
      const Node label = labels[index];
      totals_[label] += Weighted ? weights_[index] : 1;
      labels[distinct] = label;
      distinct += 1 - std::exchange(met_[label], 1);
    }
    Choice best{kNoLabel, -std::numeric_limits<double>::infinity()};
    const auto consider = [&](Node label) {
      const double gain = std::exchange(totals_[label], 0) - price(label);
      best = gain > best.gain ? Choice{label, gain} : best;
    };
    for (const Node label : others) {
      if (met_[label] == 0) {
        consider(label);
      }
    }
    for (std::size_t index = 0; index < distinct; ++index) {
      consider(labels[index]);
      met_[labels[index]] = 0;
    }
    return best;
  }

 private:
  void make_room(std::size_t degree) {
    if (degree > labels_.size()) {
      labels_.resize(degree);
      weights_.resize(degree);
    }
  }

  Buffer<double> totals_;
  Marks met_;
  Buffer<Node> labels_;
  Buffer<double> weights_;
  std::size_t size_ = 0;
};

}  // namespace mocd
