#pragma once

// Hands items from one parallel step to the next, grouped by a key.
//
// In the first step, each *writer* puts its items into numbered buckets. In the second, each bucket
// is read by one thread: the items of writer 0 in their order, then those of writer 1, and so on.
// So all items with one key reach one thread, in an order that no schedule changes, without a lock.

#include <cstddef>
#include <cstdint>
#include <vector>

#include "mocd/base/counting_sort.hpp"
#include "mocd/base/ranges.hpp"

namespace mocd {

template <class Item>
class Buckets {
 public:
  /// Sets the sizes. Every writer must then call `put` before a bucket is read.
  void reset(std::size_t writer_count, std::size_t bucket_count) {
    shares_.resize(writer_count);
    bucket_count_ = bucket_count;
  }

  /// Replaces the writer's items. `bucket_of(item)` is under the number of buckets.
  template <class BucketOf>
  void put(std::size_t writer, const Buffer<Item>& items, const BucketOf& bucket_of) {
    sort_by_key(items, bucket_count_, bucket_of, shares_[writer].starts, shares_[writer].items);
  }

  /// What one writer has put into one bucket.
  [[nodiscard]] Span<Item> of(std::size_t writer, std::size_t bucket) const {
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
  /// The items of one writer. A share has a cache line to itself, because its writer changes it.
  struct alignas(64) Share {
    Buffer<Item> items;
    Buffer<std::uint32_t> starts;
  };

  std::vector<Share> shares_;
  std::size_t bucket_count_ = 0;
};

}  // namespace mocd
