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
#include <cstdint>
#include <utility>

#include "mocd/graph/labels.hpp"

namespace mocd {

/// Scratch space for one thread.
template <class Sum>
class LabelSums {
 public:
  /// The slots, for one use. Make all additions before the first `take`, and take every slot that
  /// was added to.
  template <bool Hashed>
  struct Table {
    static constexpr bool kHashed = Hashed;

    Sum* sums;
    /// The label in each slot, or `kNoLabel`. Without hashing, only `claim` sets it.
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

    /// Returns the label's slot.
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

    // The next two serve callers that list each label once. They do not mix with the two above.

    /// As `add`. It also writes the slot at `list_end`, and advances that if the label is new.
    [[gnu::always_inline]] void claim(Node label, Sum amount, Node*& list_end) const {
      const Node slot = slot_of(label);
      *list_end = slot;
      list_end += std::exchange(labels[slot], label) == kNoLabel ? 1 : 0;
      sums[slot] += amount;
    }

    /// Returns the label and the sum of a claimed slot, and clears it.
    [[nodiscard, gnu::always_inline]] std::pair<Node, Sum> release(Node slot) const {
      return {std::exchange(labels[slot], kNoLabel), std::exchange(sums[slot], 0)};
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

 private:
  /// So sparse a table makes collisions rare, and so the branch on them predictable.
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
