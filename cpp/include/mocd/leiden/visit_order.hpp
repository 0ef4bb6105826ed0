#pragma once

#include <algorithm>

#include "mocd/partition/labels.hpp"
#include "mocd/runtime/random.hpp"

namespace mocd {

/// A random order of the nodes. It shuffles blocks and not single nodes, so that memory is still
/// read in runs.
class VisitOrder {
 public:
  void shuffle(Node node_count, Random& random) {
    constexpr Node kLongestBlock = 32;
    constexpr Node kFewestBlocks = 256;
    node_count_ = node_count;
    length_ = std::clamp(node_count / kFewestBlocks, Node{1}, kLongestBlock);
    firsts_.clear();
    for (Node first = 0; first < node_count; first += length_) {
      firsts_.push_back(first);
    }
    random.shuffle(firsts_);
    if (node_count > kCachedNodes) {  // one window after another
      Buffer<Node> turns = singletons((node_count / kWindow) + 1);
      random.shuffle(turns);
      sort_by_key(firsts_, [&](Node first) { return turns[first / kWindow]; });
    }
  }

  template <class Visit>
  void for_each(const Visit& visit) const {
    for (const Node first : firsts_) {
      for (Node node = first, end = std::min(first + length_, node_count_); node < end; ++node) {
        visit(node);
      }
    }
  }

 private:
  Node node_count_ = 0;
  Node length_ = 1;
  Buffer<Node> firsts_;
};

}  // namespace mocd
