#pragma once

// Adds up numbers by label, such as a node's edge weight to each adjacent community.
//
// Each label in use has a *slot*. Where there are few labels, a label's slot is the label itself.
// Where there are many, an array with a slot for each would not fit the cache, and every thread
// would need one. The slots are then those of a hash table with linear probing, whose size follows
// the number of labels that are added, and not that of the graph.
//
// Invariant: between uses, every sum is 0 and every slot is free.

#include <algorithm>
#include <cstddef>
#include <utility>

#include "mocd/graph/labels.hpp"

namespace mocd {

/// The sums for a node or a small group, in a hot loop. One object serves one thread.
template <class Sum>
class LabelSums {
 public:
  /// The slots, for one use. Make all additions before the first `take`, and take every slot that
  /// was added to.
  template <bool Hashed>
  struct Table {
    static constexpr bool kHashed = Hashed;

    Sum* sums;
    /// The label in each slot, or `kNoLabel`. Without hashing, only `write_row` sets it.
    Node* labels;
    /// The table has 2^(32 − shift) slots.
    unsigned shift;

    /// The slot that the label has, or would get.
    [[nodiscard, gnu::always_inline]] Node slot_of(Node label) const {
      if constexpr (!Hashed) {
        return label;
      }
      Node slot = (label * 0x9e3779b1U) >> shift;
      // One test for "neither this label nor free", because a branch on each would be
      // unpredictable.
      while (MOCD_RARELY(std::min(labels[slot] ^ label, ~labels[slot]) != 0)) {
        slot = (slot + 1) & (kNoLabel >> shift);
      }
      return slot;
    }

    /// Adds to a label's sum, and returns its slot.
    [[nodiscard, gnu::always_inline]] Node add(Node label, Sum amount) const {
      const Node slot = slot_of(label);
      if constexpr (Hashed) {
        labels[slot] = label;
      }
      sums[slot] += amount;
      return slot;
    }

    /// Returns the slot's sum, and clears it.
    [[nodiscard, gnu::always_inline]] Sum take(Node slot) const {
      if constexpr (Hashed) {
        labels[slot] = kNoLabel;
      }
      return std::exchange(sums[slot], 0);
    }
  };

  /// Calls `body(table)`, for at most `additions` additions to labels under `label_count`.
  template <class Body>
  [[gnu::always_inline]] auto with_table(std::size_t label_count, std::size_t additions,
                                         const Body& body) {
    if (label_count <= kCachedNodes || label_count <= 2 * kSlotsPerLabel * additions) {
      make_room(label_count);
      return body(Table<false>{sums_.data(), labels_.data(), 0});
    }
    unsigned bits = kLeastBits;
    while (MOCD_RARELY((std::size_t{1} << bits) < kSlotsPerLabel * additions)) {
      ++bits;
    }
    make_room(std::size_t{1} << bits);
    return body(Table<true>{sums_.data(), labels_.data(), 32 - bits});
  }

  /// Merges arcs by the label of their target into one row, and returns its length.
  ///
  /// `list(add)` calls `add(label, weight)` at most `additions` times. Each label but `left_out`
  /// (which may be `kNoLabel`) goes to `targets` once, in the order of first appearance, and its
  /// sum to `weights`. `targets` needs room for one more label than the row has.
  template <class List>
  [[gnu::always_inline]] std::size_t write_row(std::size_t label_count, std::size_t additions,
                                               Node left_out, Node* targets, Sum* weights,
                                               const List& list) {
    return with_table(label_count, additions, [&](const auto table) MOCD_INLINE {
      // The row first lists slots. That of `left_out` is taken beforehand, so it is not listed.
      const Node unlisted = left_out != kNoLabel ? table.slot_of(left_out) : kNoLabel;
      if (unlisted != kNoLabel) {
        table.labels[unlisted] = left_out;
      }
      Node* end = targets;
      list([table, &end](Node label, Sum weight) MOCD_INLINE {
        const Node slot = *end = table.slot_of(label);
        end += std::exchange(table.labels[slot], label) == kNoLabel ? 1 : 0;
        table.sums[slot] += weight;
      });
      if (unlisted != kNoLabel) {
        table.labels[unlisted] = kNoLabel;
        table.sums[unlisted] = 0;
      }
      for (Node* entry = targets; entry != end; ++entry) {
        *weights++ = std::exchange(table.sums[*entry], 0);
        *entry = std::exchange(table.labels[*entry], kNoLabel);
      }
      return static_cast<std::size_t>(end - targets);
    });
  }

 private:
  /// The slots for each addition. With so many, collisions are rare, and their branch predictable.
  static constexpr std::size_t kSlotsPerLabel = 16;
  /// The smallest table fits the first-level cache.
  static constexpr unsigned kLeastBits = 11;

  [[gnu::always_inline]] void make_room(std::size_t slots) {
    if (MOCD_RARELY(slots > labels_.size())) {
      grow(slots);
    }
  }

  [[gnu::noinline]] void grow(std::size_t slots) {
    sums_.resize(slots);
    labels_.resize(slots, kNoLabel);
  }

  Buffer<Sum> sums_;
  Buffer<Node> labels_;
};

}  // namespace mocd
