#pragma once

#include <algorithm>
#include <atomic>

#include "mocd/graph/labels.hpp"

namespace mocd {

/// Union-find with path halving. `unite` names a set after its lowest member.
class DisjointSets {
 public:
  explicit DisjointSets(Node count = 0, Helpers helpers = {}) { reset(count, helpers); }

  void reset(Node count, Helpers helpers = {}) { assign_singletons(parents_, count, helpers); }

  /// The name of the member's set. Several threads may ask at once, also beside `unite_shared`.
  Node find(Node member) {
    std::atomic<Node>* const parent = &as_atomic(*parents_.data());
    const auto above = [parent](Node one) { return parent[one].load(std::memory_order_relaxed); };
    // Most paths are this short, so that the loop seldom runs and is seldom mispredicted.
    member = above(above(member));
    while (above(member) != member) {
      const Node next = above(above(member));
      parent[member].store(next, std::memory_order_relaxed);
      member = next;
    }
    return member;
  }

  /// Puts a member, with all below it, straight under the name of a set, and returns that name.
  Node attach(Node member, Node name) {
    as_atomic(parents_[member]).store(name, std::memory_order_relaxed);
    return name;
  }

  /// Unites two sets and returns the new name. One loop follows both paths, which branches less.
  Node unite(Node left, Node right) {
    Node* const parent = parents_.data();
    Node one = parent[parent[left]];
    Node other = parent[parent[right]];
    while (((parent[one] ^ one) | (parent[other] ^ other)) != 0) {
      one = parent[one] = parent[parent[one]];
      other = parent[other] = parent[parent[other]];
    }
    const Node name = std::min(one, other);
    return parent[left] = parent[right] = parent[one] = parent[other] = name;
  }

  /// As `unite`, for several threads at once. It takes no lock.
  void unite_shared(Node one, Node other) {
    while (true) {
      one = find(one);
      other = find(other);
      const Node low = std::min(one, other);
      Node high = std::max(one, other);
      // The exchange fails if another thread has just given `high` a parent.
      if (low == high ||
          as_atomic(parents_[high]).compare_exchange_weak(high, low, std::memory_order_relaxed)) {
        return;
      }
    }
  }

 private:
  Labels parents_;
};

}  // namespace mocd
