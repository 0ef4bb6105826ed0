#include "mocd/csv/name_table.hpp"

#include <algorithm>
#include <array>
#include <charconv>
#include <functional>
#include <utility>

namespace mocd::csv {

std::uint32_t NameTable::add(std::string_view name) {
  letters_ += name;
  starts_.push_back(letters_.size());
  return static_cast<std::uint32_t>(size());
}

std::uint32_t NameTable::add_number(std::uint32_t value) {
  direct_.resize(std::max<std::size_t>(direct_.size(), value + 1));
  std::array<char, 10> digits{};
  const char* const end = std::to_chars(digits.data(), digits.data() + digits.size(), value).ptr;
  direct_[value] = add({digits.data(), static_cast<std::size_t>(end - digits.data())});
  return direct_[value] - 1;
}

std::uint32_t NameTable::number(std::string_view name) {
  std::uint32_t& entry = hashed_entry(name);
  if (entry == 0) {
    entry = add(name);
  }
  return entry - 1;
}

/// The entry of a name's slot. The table uses open addressing, and is at most half full.
std::uint32_t& NameTable::hashed_entry(std::string_view name) {
  const auto find = [&](std::uint32_t hash, const auto& is_it) -> Slot& {
    std::size_t place = hash & (slots_.size() - 1);
    while (slots_[place].entry != 0 && !is_it(slots_[place])) {
      place = (place + 1) & (slots_.size() - 1);
    }
    return slots_[place];
  };
  if (2 * hashed_count_ >= slots_.size()) {
    const std::vector<Slot> old =
        std::exchange(slots_, std::vector<Slot>(std::max<std::size_t>(2 * slots_.size(), 64)));
    for (const Slot& slot : old) {
      if (slot.entry != 0) {
        find(slot.hash, [](const Slot& /*other*/) { return false; }) = slot;
      }
    }
  }
  const auto hash = static_cast<std::uint32_t>(std::hash<std::string_view>{}(name));
  Slot& slot = find(hash, [&](const Slot& other) {
    return other.hash == hash && this->name(other.entry - 1) == name;
  });
  hashed_count_ += slot.entry == 0 ? 1 : 0;
  slot.hash = hash;
  return slot.entry;
}

}  // namespace mocd::csv
