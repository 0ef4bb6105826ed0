#pragma once

// Hands items from one parallel step to the next, grouped by a key.
//
// In the first step, each *writer* puts its items into numbered buckets. In the second, each bucket
// is read by one thread: the items of writer 0 in their order, then those of writer 1, and so on.
// So all items with one key reach one thread, in an order that no schedule changes, without a lock.

#include <cstddef>
#include <cstdint>
#include <numeric>
#include <vector>

#include "mocd/base/buffer.hpp"

namespace mocd {

template <class Item>
class Buckets {
 public:
  struct Stretch {
    const Item* first;
    const Item* last;

    [[nodiscard]] const Item* begin() const { return first; }
    [[nodiscard]] const Item* end() const { return last; }
    [[nodiscard]] std::size_t size() const { return last - first; }
  };

  /// Every writer must then call `put` before a bucket is read.
  void reset(std::size_t writer_count, std::size_t bucket_count) {
    shares_.resize(writer_count);
    bucket_count_ = bucket_count;
  }

  /// Replaces the writer's items. `bucket_of(item)` is under the number of buckets.
  template <class BucketOf>
  void put(std::size_t writer, const Buffer<Item>& items, const BucketOf& bucket_of) {
    Share& share = shares_[writer];
    // A counting sort. The counts stand two places late, so that filling each bucket moves its
    // start to where it belongs.
    share.starts.assign(bucket_count_ + 2, 0);
    std::uint32_t* const starts = share.starts.data();
    for (const Item& item : items) {
      ++starts[bucket_of(item) + 2];
    }
    std::partial_sum(share.starts.begin(), share.starts.end(), starts);
    share.items.clear();
    share.items.resize_unset(items.size());
    for (const Item& item : items) {
      share.items[starts[bucket_of(item) + 1]++] = item;
    }
  }

  /// What one writer has put into one bucket.
  [[nodiscard]] Stretch of(std::size_t writer, std::size_t bucket) const {
    const Share& share = shares_[writer];
    return {share.items.data() + share.starts[bucket],
            share.items.data() + share.starts[bucket + 1]};
  }

  /// The number of items in all lower buckets.
  [[nodiscard]] std::size_t count_before(std::size_t bucket) const {
    std::size_t count = 0;
    for (const Share& share : shares_) {
      count += share.starts[bucket];
    }
    return count;
  }

  template <class Visit>
  void for_each_in(std::size_t bucket, const Visit& visit) const {
    for (std::size_t writer = 0; writer < shares_.size(); ++writer) {
      for (const Item& item : of(writer, bucket)) {
        visit(item);
      }
    }
  }

 private:
  /// It has a cache line to itself, because its writer changes it.
  struct alignas(64) Share {
    Buffer<Item> items;
    Buffer<std::uint32_t> starts;
  };

  std::vector<Share> shares_;
  std::size_t bucket_count_ = 0;
};

}  // namespace mocd
