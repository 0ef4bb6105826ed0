#pragma once

#include <algorithm>

#include "mocd/graph/labels.hpp"

namespace mocd {

/// Union-find with path halving. A set is named after its lowest member.
class DisjointSets {
 public:
  void reset(Node count) { assign_singletons(parents_, count); }

  Node find(Node member) {
    while (parents_[member] != member) {
      member = parents_[member] = parents_[parents_[member]];
    }
    return member;
  }

  /// Returns the name of the united set.
  Node unite(Node left, Node right) {
    // Most paths are this short, so that the loop seldom runs and is seldom mispredicted.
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

 private:
  Labels parents_;
};

}  // namespace mocd
