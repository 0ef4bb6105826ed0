#include "mocd/base/buffer.hpp"

#include <memory>

#ifdef __linux__
#include <sys/mman.h>
#endif

namespace mocd {
namespace {

constexpr std::align_val_t kCacheLine{64};

// AddressSanitizer guards only what comes from the heap.
#if defined(MADV_HUGEPAGE) && !defined(MOCD_SANITIZE)
#define MOCD_HUGE_PAGES

constexpr std::size_t kHugePage = std::size_t{1} << 21;

std::size_t whole_huge_pages(std::size_t bytes) {
  return (bytes + kHugePage - 1) / kHugePage * kHugePage;
}

/// Maps a block straight from the system, which also takes it back at once. The heap would keep the
/// holes.
void* map_huge_pages(std::size_t bytes) {
  const std::size_t length = whole_huge_pages(bytes);
  std::size_t room = length + kHugePage;
  void* const mapped =
      mmap(nullptr, room, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
  if (mapped == MAP_FAILED) {
    throw std::bad_alloc();
  }
  void* block = mapped;
  std::align(kHugePage, length, block, room);
  if (block != mapped) {
    munmap(mapped, length + kHugePage - room);
  }
  munmap(static_cast<char*>(block) + length, room - length);
  // The last page is huge only where that wastes little.
  madvise(block, length - bytes <= bytes / 8 ? length : length - kHugePage, MADV_HUGEPAGE);
  return block;
}
#endif

}  // namespace

void* allocate_block(std::size_t bytes) {
#ifdef MOCD_HUGE_PAGES
  if (bytes >= kHugePage) {
    return map_huge_pages(bytes);
  }
#endif
  return ::operator new(bytes, kCacheLine);
}

void free_block(void* block, [[maybe_unused]] std::size_t bytes) noexcept {
#ifdef MOCD_HUGE_PAGES
  if (bytes >= kHugePage) {
    munmap(block, whole_huge_pages(bytes));
    return;
  }
#endif
  ::operator delete(block, kCacheLine);
}

}  // namespace mocd
