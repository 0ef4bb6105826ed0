#pragma once

// The random order in which local moving and refinement visit the nodes.
//
// Shuffling single nodes would make every visit a cache miss. So short blocks of consecutive nodes
// are shuffled instead. In a graph that is too large for the cache, the blocks of one window of
// `kWindow` nodes also stay together, and the windows are shuffled.

#include <algorithm>
#include <cstddef>
#include <numeric>

#include "mocd/base/counting_sort.hpp"
#include "mocd/base/random.hpp"
#include "mocd/base/tuning.hpp"
#include "mocd/graph/labels.hpp"

namespace mocd {

/// The random order of the nodes keeps blocks of up to this many consecutive nodes together.
inline const Tunable<int> kMaxOrderBlock{"max_order_block", 32, 1};
/// Blocks are shortened until there are at least this many.
inline constexpr Node kMinOrderBlocks = 256;

class VisitOrder {
 public:
  void shuffle(Node node_count, const Tuning& tuning, Random& random) {
    node_count_ = node_count;
    block_length_ = std::clamp<Node>(node_count / kMinOrderBlocks, 1, tuning[kMaxOrderBlock]);
    block_starts_.clear();
    for (Node first = 0; first < node_count; first += block_length_) {
      block_starts_.push_back(first);
    }
    random.shuffle(block_starts_);
    if (node_count > kCachedNodes) {
      Buffer<Node> window_ranks = singletons((node_count / kWindow) + 1);
      random.shuffle(window_ranks);
      sort_by_key(block_starts_, window_ranks.size(),
                  [&](Node first) { return window_ranks[first / kWindow]; });
    }
  }

  template <class Visit>
  void for_each(const Visit& visit) const {
    for (const Node first : block_starts_) {
      const Node end = std::min(first + block_length_, node_count_);
      for (Node node = first; node < end; ++node) {
        visit(node);
      }
    }
  }

  /// Writes the order out.
  void list(Buffer<Node>& nodes, Helpers helpers) const {
    nodes.resize_unset(node_count_);
    // Only the block of the highest nodes can be short. It moves all later blocks forward.
    const Node missing = (block_length_ - (node_count_ % block_length_)) % block_length_;
    const std::size_t short_block =
        std::max_element(block_starts_.begin(), block_starts_.end()) - block_starts_.begin();
    const std::size_t length = Helpers::kLightRange / block_length_ + 1;
    helpers.for_ranges(block_starts_.size(), length, [&](std::size_t begin, std::size_t end) {
      for (std::size_t block = begin; block < end; ++block) {
        Node* const first = &nodes[(block * block_length_) - (block > short_block ? missing : 0)];
        std::iota(first, first + block_length_ - (block == short_block ? missing : 0),
                  block_starts_[block]);
      }
    });
  }

 private:
  Node node_count_ = 0;
  Node block_length_ = 1;
  Buffer<Node> block_starts_;
};

}  // namespace mocd
