#pragma once

// The few things that the core would take from C++20's <span> and <ranges>.

#include <algorithm>
#include <cstddef>
#include <type_traits>
#include <vector>

namespace mocd {

/// A view of items that lie side by side in someone else's memory.
template <class Item>
struct Span {
  const Item* first;
  const Item* last;

  Span(const Item* begin, const Item* end) : first(begin), last(end) {}
  template <class Allocator>
  Span(const std::vector<Item, Allocator>& all) : Span(all.data(), all.data() + all.size()) {}

  [[nodiscard]] const Item* begin() const { return first; }
  [[nodiscard]] const Item* end() const { return last; }
  [[nodiscard]] std::size_t size() const { return last - first; }
  const Item& operator[](std::size_t place) const { return first[place]; }
};

/// The results of `function(item)`, in the order of the items.
template <class Items, class Function>
auto mapped(Items&& items, const Function& function) {
  std::vector<std::decay_t<decltype(function(*items.begin()))>> results;
  results.reserve(items.size());
  for (auto& item : items) {
    results.push_back(function(item));
  }
  return results;
}

template <class Items, class Condition>
void erase_where(Items& items, const Condition& holds) {
  items.erase(std::remove_if(items.begin(), items.end(), holds), items.end());
}

/// An ordering of items by rising `key(item)`, for the standard algorithms.
template <class Key>
auto by(Key key) {
  return [key](const auto& left, const auto& right) { return key(left) < key(right); };
}

template <class Items, class Key>
void stable_sort_by(Items& items, const Key& key) {
  std::stable_sort(items.begin(), items.end(), by(key));
}

/// The first of the items with the highest key. There must be an item.
template <class Items, class Key>
auto& max_by(Items& items, const Key& key) {
  return *std::max_element(items.begin(), items.end(), by(key));
}

/// Calls `use(read(index))` for the indices [begin, end), but reads four before it uses them. Where
/// `use` writes to a place that depends on what was read, a processor may hold back the next read
/// until it knows that place. Four reads then wait together, and not each for the one before.
template <class Index, class Read, class Use>
[[gnu::always_inline]] inline void read_in_fours(Index begin, Index end, const Read& read,
                                                 const Use& use) {
  for (; begin + 4 <= end; begin += 4) {
    const auto first = read(begin);
    const auto second = read(begin + 1);
    const auto third = read(begin + 2);
    const auto fourth = read(begin + 3);
    use(first);
    use(second);
    use(third);
    use(fourth);
  }
  for (; begin < end; ++begin) {
    use(read(begin));
  }
}

}  // namespace mocd
