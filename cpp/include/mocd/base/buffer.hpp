#pragma once

#include <cstddef>
#include <new>
#include <vector>

namespace mocd {

/// Allocates a block that starts on a cache line, so that no vector load straddles two. A large
/// block lies on huge pages where the system has them: random reads then miss the address cache
/// less.
void* allocate_block(std::size_t bytes);
void free_block(void* block, std::size_t bytes) noexcept;

template <class Item>
struct BlockAllocator {
  using value_type = Item;

  BlockAllocator() = default;
  template <class Other>
  explicit BlockAllocator(const BlockAllocator<Other>& /*other*/) {}

  Item* allocate(std::size_t count) {
    return static_cast<Item*>(allocate_block(count * sizeof(Item)));
  }
  void deallocate(Item* items, std::size_t count) {
    free_block(static_cast<void*>(items), count * sizeof(Item));
  }
  /// Default-initialises, which leaves a number unset. `resize_unset` relies on that.
  template <class Other>
  void construct(Other* place) {
    ::new (static_cast<void*>(place)) Other;
  }
  bool operator==(const BlockAllocator& /*other*/) const { return true; }
  bool operator!=(const BlockAllocator& /*other*/) const { return false; }
};

/// The vector for anything that grows with the graph. It is copied only where the code says so.
template <class Item>
class Buffer : public std::vector<Item, BlockAllocator<Item>> {
  using Vector = std::vector<Item, BlockAllocator<Item>>;

 public:
  using Vector::Vector;
  Buffer() = default;
  explicit Buffer(std::size_t size) : Vector(size, Item{}) {}
  explicit Buffer(const Buffer&) = default;
  Buffer(Buffer&&) noexcept = default;
  Buffer& operator=(const Buffer&) = delete;
  Buffer& operator=(Buffer&&) noexcept = default;
  ~Buffer() = default;

  void resize(std::size_t size, const Item& value = {}) { Vector::resize(size, value); }
  /// Resizes without setting the new items, which the caller is about to write. The thread that
  /// writes them is the first to touch their pages.
  void resize_unset(std::size_t size) { Vector::resize(size); }

  /// Copies the items of `other`, and reuses the storage.
  void copy_from(const Buffer& other) { Vector::operator=(other); }
};

}  // namespace mocd
