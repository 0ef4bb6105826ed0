#pragma once

#include <cstddef>
#include <numeric>

#include "mocd/base/buffer.hpp"

namespace mocd {

/// A stable counting sort by keys under `key_count`, in O(items + keys).
///
/// `list(add)` is called twice, and calls `add(key, item...)` for each item. `put(place, item...)`
/// then stores the item. Afterwards, the items with key k lie from `starts[k]` to `starts[k + 1]`.
template <class Index, class List, class Put>
void counting_sort(std::size_t key_count, Buffer<Index>& starts, const List& list, const Put& put) {
  // The counts stand two places late, so that placing the items moves each start where it belongs.
  starts.assign(key_count + 2, 0);
  Index* const next = starts.data() + 1;
  list([next](std::size_t key, const auto&... /*item*/) { ++next[key + 1]; });
  std::partial_sum(starts.begin(), starts.end(), starts.begin());
  list([next, &put](std::size_t key, const auto&... item) { put(next[key]++, item...); });
  starts.pop_back();
}

/// The same for the items of a list, which go to `sorted`.
template <class Items, class KeyOf, class Index, class Item>
void sort_by_key(const Items& items, std::size_t key_count, const KeyOf& key_of,
                 Buffer<Index>& starts, Buffer<Item>& sorted) {
  sorted.clear();
  sorted.resize_unset(items.size());
  const auto list = [&](const auto& add) {
    for (const Item& item : items) {
      add(key_of(item), item);
    }
  };
  counting_sort(key_count, starts, list,
                [all = sorted.data()](Index place, const Item& item) { all[place] = item; });
}

/// The same in place, for a caller that does not need the starts.
template <class Item, class KeyOf>
void sort_by_key(Buffer<Item>& items, std::size_t key_count, const KeyOf& key_of) {
  Buffer<Item> starts;
  Buffer<Item> sorted;
  sort_by_key(items, key_count, key_of, starts, sorted);
  items.swap(sorted);
}

}  // namespace mocd
