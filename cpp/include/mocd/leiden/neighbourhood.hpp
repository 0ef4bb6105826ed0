#pragma once

// The innermost loop of local moving and refinement: add up one node's edge weight to each adjacent
// community, and find the community for which that weight exceeds the null cost by most.
//
// The sums go into a `LabelSums`, and only the slots that were touched are cleared afterwards, so a
// node costs time in proportion to its degree. The loops avoid branching on labels, because the
// processor cannot predict such branches.

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <limits>
#include <tuple>
#include <type_traits>
#include <vector>

#include "mocd/base/bits.hpp"
#include "mocd/graph/label_sums.hpp"
#include "mocd/quality/community_totals.hpp"

namespace mocd {

/// The neighbours of the node that is being visited. One object serves one thread.
class Neighbourhood {
 public:
  /// A community, and the node's affinity to it: its weight there less the null cost.
  struct Choice {
    Node label;
    double affinity;
  };

  /// Collects the labels, and the edge weights, of the neighbours for which `admits(label)` holds.
  /// Returns the total weight to the other neighbours.
  template <bool Weighted, class Admits>
  [[gnu::always_inline]] double gather(const Graph& graph, Node node, const Node* labels,
                                       const Admits& admits) {
    start(graph, node);
    return graph.with_weights<Weighted>([&]([[maybe_unused]] const auto& weight_of) MOCD_INLINE {
      static constexpr double kShareLeftOut[] = {1, 0};
      const Node* const neighbours = graph.neighbours.data();
      Node* const kept_labels = labels_.data();
      double* const kept_weights = weights_.data();
      std::size_t size = 0;
      double left_out = 0;
      read_in_fours(
          graph.offsets[node], graph.offsets[node + 1],
          [&](Offset arc)
              MOCD_INLINE { return std::pair(labels[neighbours[arc]], weight_of(arc)); },
          [&](auto arc) MOCD_INLINE {
            const auto [label, weight] = arc;
            const std::size_t admitted = admits(label) ? 1 : 0;
            kept_labels[size] = label;
            if constexpr (Weighted) {
              kept_weights[size] = weight;
              left_out += weight * kShareLeftOut[admitted];
            }
            size += admitted;
          });
      size_ = size;
      return Weighted ? left_out
                      : static_cast<double>(graph.degree(node) - static_cast<Node>(size));
    });
  }

  /// Replaces each gathered label by its entry in `labels`.
  void translate(const Node* labels) {
    for (std::size_t index = 0; index < size_; ++index) {
      labels_[index] = labels[labels_[index]];
    }
  }

  /// The gathered label whose weight exceeds its `null_cost` by most. If no weight exceeds it, the
  /// result is `kNoLabel` and 0. No weight may be negative.
  template <bool Weighted, class NullCost>
  [[gnu::always_inline]] Choice best(const NullCost& null_cost) {
    return sums_.with_table(label_count_, size_, [&](const auto table) MOCD_INLINE {
      const Node* const labels = labels_.data();
      Node* const slots = table.kHashed ? slots_.data() : labels_.data();
      const std::size_t size = size_;
      // A label's sum only grows, so the best of the running sums is also the best of the final
      // ones.
      Leader leader;
      read_in_fours(
          std::size_t{0}, size,
          [&](std::size_t index)
              MOCD_INLINE { return std::tuple(index, labels[index], null_cost(labels[index])); },
          [&](auto one) MOCD_INLINE {
            const auto [index, label, cost] = one;
            const Node slot = table.add(label, Weighted ? weights_[index] : 1);
            if (table.kHashed) {
              slots[index] = slot;
            }
            leader.consider(label, table.sums[slot] - cost);
          });
      read_in_fours(
          std::size_t{0}, size, [&](std::size_t index) { return slots[index]; },
          [&](Node slot) { static_cast<void>(table.take(slot)); });
      return leader.choice();
    });
  }

  /// `gather` and `best` in one step: the best community other than the node's own, and the weight
  /// to its own. It is faster than the two where few neighbours are in the node's own community.
  template <bool Weighted, class NullCost>
  [[gnu::always_inline]] std::pair<Choice, double> weigh_all(const Graph& graph, Node node,
                                                             const Node* labels,
                                                             const NullCost& null_cost) {
    start(graph, node);
    const std::size_t size = graph.degree(node);
    return sums_.with_table(label_count_, size, [&](const auto table) MOCD_INLINE {
      const Offset first = graph.offsets[node];
      const Node* const neighbours = graph.neighbours.data() + first;
      Node* const met = labels_.data();
      Node* const slots = table.kHashed ? slots_.data() : met;
      graph.with_weights<Weighted>([&](const auto& weight_of) MOCD_INLINE {
        read_in_fours(
            std::size_t{0}, size,
            [&](std::size_t index) MOCD_INLINE {
              return std::tuple(index, labels[neighbours[index]], weight_of(first + index));
            },
            [&](auto arc) MOCD_INLINE {
              const auto [index, label, weight] = arc;
              met[index] = label;
              const Node slot = table.add(label, weight);
              if (table.kHashed) {
                slots[index] = slot;
              }
            });
      });
      const double inside = table.take(table.slot_of(labels[node]));
      Leader leader;
      read_in_fours(
          std::size_t{0}, size,
          [&](std::size_t index)
              MOCD_INLINE { return std::tuple(met[index], slots[index], null_cost(met[index])); },
          [&](auto one) MOCD_INLINE {
            const auto [label, slot, cost] = one;
            leader.consider(label, table.take(slot) - cost);
          });
      return std::pair(leader.choice(), inside);
    });
  }

  /// As `best`, but weights and the best affinity may be negative, and the labels in `others` are
  /// tried too. It skips the labels that are not `allowed`. If none is left, the result is
  /// `kNoLabel` and −∞.
  template <bool Weighted, class NullCost, class Allowed>
  Choice best_of_any_sign(const NullCost& null_cost, const Allowed& allowed,
                          const std::vector<Node>& others = {}) {
    const std::size_t count = merge_equal_labels<Weighted>(others);
    if constexpr (std::is_same_v<NullCost, CommunityTotals::ChannelNullCost>) {
      if (null_cost.prefers_sweep(count)) {
        swept_.resize(std::max<std::size_t>(swept_.size(), label_count_));
        std::for_each_n(labels_.begin(), count, [&](Node label) { swept_[label] = 0; });
        null_cost.sweep(swept_.data());
        const auto swept = [&](Node label) { return null_cost.scale * swept_[label]; };
        return best_of_distinct(count, swept, allowed);
      }
    }
    return best_of_distinct(count, null_cost, allowed);
  }

 private:
  /// The label with the highest affinity above 0 so far. Positive doubles have the same order as
  /// their bits, and comparing integers is faster.
  struct Leader {
    Node label = kNoLabel;
    std::int64_t bits = 0;

    [[gnu::always_inline]] void consider(Node other, double affinity) {
      const auto other_bits = same_bits<std::int64_t>(affinity);
      // With a plain condition, compilers make a branch here, which would be unpredictable.
      label ^= (label ^ other) & (Node{0} - static_cast<Node>(other_bits > bits));
      bits = std::max(other_bits, bits);
    }
    [[nodiscard]] Choice choice() const { return {label, same_bits<double>(bits)}; }
  };

  /// Lists each gathered label, and each of `others`, once in `labels_`, with its sum in
  /// `weights_`. Returns their number.
  template <bool Weighted>
  std::size_t merge_equal_labels(const std::vector<Node>& others) {
    const std::size_t size = size_ + others.size();
    make_room(size);
    const auto list = [&, gathered = size_](const auto& add) MOCD_INLINE {
      for (const Node label : others) {
        add(label, 0);
      }
      for (std::size_t index = 0; index < gathered; ++index) {
        add(labels_[index], Weighted ? weights_[index] : 1);
      }
    };
    const std::size_t count =
        sums_.write_row(label_count_, size, kNoLabel, slots_.data(), weights_.data(), list);
    labels_.swap(slots_);
    return count;
  }

  template <class NullCost, class Allowed>
  Choice best_of_distinct(std::size_t count, const NullCost& null_cost, const Allowed& allowed) {
    Choice best{kNoLabel, -std::numeric_limits<double>::infinity()};
    for (std::size_t index = 0; index < count; ++index) {
      if (const Node label = labels_[index]; allowed(label)) {
        const double affinity = weights_[index] - null_cost(label);
        best = affinity > best.affinity ? Choice{label, affinity} : best;
      }
    }
    return best;
  }

  [[gnu::always_inline]] void start(const Graph& graph, Node node) {
    label_count_ = graph.node_count();
    make_room(graph.degree(node));
  }

  [[gnu::always_inline]] void make_room(std::size_t size) {
    if (MOCD_RARELY(size > labels_.size())) {
      grow(size);
    }
  }

  [[gnu::noinline]] void grow(std::size_t size) {
    labels_.resize(size);
    slots_.resize(size);
    weights_.resize(size);
  }

  LabelSums<double> sums_;
  /// The null costs by label, from `ChannelNullCost::sweep`. Only the entries that were just
  /// cleared mean anything.
  Buffer<double> swept_;
  /// For each of the `size_` gathered neighbours: its label, that label's slot, and its weight.
  Buffer<Node> labels_;
  Buffer<Node> slots_;
  Buffer<double> weights_;
  std::size_t size_ = 0;
  std::size_t label_count_ = 0;
};

}  // namespace mocd
