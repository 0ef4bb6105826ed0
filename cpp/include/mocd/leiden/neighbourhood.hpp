#pragma once

// The innermost loop of local moving and refinement: add up one node's edge weight to each adjacent
// community, and find the community for which that weight exceeds the null cost by most.
//
// The sums go into an array with an entry for every label, and only the entries that were touched
// are cleared afterwards, so a node costs time in proportion to its degree. The loops avoid
// branching on labels, because the processor cannot predict such branches.
//
// Invariant: between calls, every entry of `totals_` and `met_` is 0.

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <limits>
#include <type_traits>
#include <utility>
#include <vector>

#include "mocd/partition/labels.hpp"
#include "mocd/problem/community_totals.hpp"
#include "mocd/runtime/bits.hpp"

namespace mocd {

/// Scratch space for one thread.
class Neighbourhood {
 public:
  /// A community, and the node's affinity to it: its weight there less the null cost.
  struct Choice {
    Node label;
    double affinity;
  };

  void reserve(const Graph& graph) {
    totals_.resize(std::max<std::size_t>(totals_.size(), graph.node_count()));
    met_.resize(totals_.size());
  }

  /// Collects the labels, and the edge weights, of the neighbours for which `admits(label)` holds.
  /// Returns the total weight to the other neighbours.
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

  /// The gathered label whose weight exceeds its `null_cost` by most. If no weight exceeds it, the
  /// result is `fallback` and 0. No weight may be negative.
  template <bool Weighted, class NullCost>
  Choice best(Node fallback, const NullCost& null_cost) {
    double* const totals = totals_.data();
    const Node* const labels = labels_.data();
    const std::size_t size = size_;
    // Positive doubles have the same order as their bits, and comparing integers is faster. A
    // label's total only grows, so the best of the running sums is also the best of the final ones.
    std::int64_t top = 0;
    Node winner = fallback;
    for (std::size_t index = 0; index < size; ++index) {
      const Node label = labels[index];
      totals[label] += Weighted ? weights_[index] : 1;
      const auto bits = same_bits<std::int64_t>(totals[label] - null_cost(label));
      winner = bits > top ? label : winner;
      top = std::max(bits, top);
    }
    for (std::size_t index = 0; index < size; ++index) {
      totals[labels[index]] = 0;
    }
    return {winner, same_bits<double>(top)};
  }

  struct BestAndInside {
    Choice best;
    double inside;
  };

  /// `gather` and `best` in one step: the best community other than the node's own, and the weight
  /// to its own. It is faster than the two where few neighbours are in the node's own community.
  template <bool Weighted, class NullCost>
  BestAndInside weigh_all(const Graph& graph, Node node, const Node* labels,
                          const NullCost& null_cost) {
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
      const auto bits = same_bits<std::int64_t>(std::exchange(totals[label], 0) - null_cost(label));
      winner = bits > top ? label : winner;
      top = std::max(bits, top);
    }
    return {{winner, same_bits<double>(top)}, inside};
  }

  /// As `best`, but weights and the best affinity may be negative, and the labels in `others` are
  /// tried too. It skips the labels that are not `allowed`. If none is left, the result is
  /// `kNoLabel` and −∞.
  template <bool Weighted, class NullCost, class Allowed>
  Choice best_of_any_sign(const NullCost& null_cost, const Allowed& allowed,
                          const std::vector<Node>& others = {}) {
    Node* const labels = labels_.data();
    std::size_t distinct = 0;
    for (std::size_t index = 0; index < size_; ++index) {
      const Node label = labels[index];
      totals_[label] += Weighted ? weights_[index] : 1;
      labels[distinct] = label;
      distinct += 1 - std::exchange(met_[label], 1);
    }
    if constexpr (std::is_same_v<NullCost, CommunityTotals::ChannelNullCost>) {
      if (null_cost.prefers_sweep(distinct + others.size())) {
        sums_.resize(totals_.size());
        const auto clear = [&](Node label) { sums_[label] = 0; };
        std::for_each(labels, labels + distinct, clear);
        std::for_each(others.begin(), others.end(), clear);
        null_cost.sweep(sums_.data());
        const auto swept = [&](Node label) { return null_cost.scale * sums_[label]; };
        return best_of_distinct(distinct, swept, allowed, others);
      }
    }
    return best_of_distinct(distinct, null_cost, allowed, others);
  }

 private:
  /// Chooses among `others` and the first `distinct` of `labels_`, whose weights are in `totals_`.
  template <class NullCost, class Allowed>
  Choice best_of_distinct(std::size_t distinct, const NullCost& null_cost, const Allowed& allowed,
                          const std::vector<Node>& others) {
    const Node* const labels = labels_.data();
    Choice best{kNoLabel, -std::numeric_limits<double>::infinity()};
    const auto consider = [&](Node label) {
      const double weight = std::exchange(totals_[label], 0);
      if (allowed(label)) {
        const double affinity = weight - null_cost(label);
        best = affinity > best.affinity ? Choice{label, affinity} : best;
      }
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

  void make_room(std::size_t degree) {
    if (degree > labels_.size()) {
      labels_.resize(degree);
      weights_.resize(degree);
    }
  }

  Buffer<double> totals_;
  Marks met_;
  /// By label, for `ChannelNullCost::sweep`. Only the entries that were just cleared mean anything.
  Buffer<double> sums_;
  Buffer<Node> labels_;
  Buffer<double> weights_;
  std::size_t size_ = 0;
};

}  // namespace mocd
