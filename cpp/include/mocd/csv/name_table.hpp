#pragma once

#include <algorithm>
#include <array>
#include <charconv>
#include <cstddef>
#include <cstdint>
#include <functional>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "mocd/base/bits.hpp"

namespace mocd::csv {

/// Numbers names in order of first appearance.
class NameTable {
 public:
  /// The value of a name that is a whole number under `limit`, written plainly: not "007".
  static std::optional<std::uint32_t> plain_number(std::string_view name, std::size_t limit) {
    constexpr std::size_t kMostDigits = 9;
    if (name.empty() || name.size() > kMostDigits || (name.size() > 1 && name.front() == '0')) {
      return std::nullopt;
    }
    std::uint32_t value = 0;
    std::uint32_t largest_digit = 0;
    for (const char letter : name) {
      const auto digit = static_cast<std::uint32_t>(letter - '0');
      largest_digit = std::max(largest_digit, digit);
      value = (10 * value) + digit;
    }
    return largest_digit < 10 && value < limit ? std::optional(value) : std::nullopt;
  }

  /// The number of a name, which is given as its `plain_number` if it has one, and else as text.
  /// Plain numbers need no hashing.
  std::uint32_t number(std::uint32_t value) {
    return value < direct_.size() && direct_[value] != 0 ? direct_[value] - 1 : add_number(value);
  }

  std::uint32_t number(std::string_view name) {
    std::uint32_t& entry = hashed_entry(name);
    if (entry == 0) {
      entry = add(name);
    }
    return entry - 1;
  }

  void prefetch(std::uint32_t value) const {
    if (value < direct_.size()) {
      mocd::prefetch(&direct_[value]);
    }
  }

  [[nodiscard]] std::size_t size() const { return starts_.size() - 1; }
  [[nodiscard]] std::string_view name(std::size_t number) const {
    return std::string_view(letters_).substr(starts_[number],
                                             starts_[number + 1] - starts_[number]);
  }

 private:
  /// A slot of the hash table. `entry` is a name's number plus one, or 0 if the slot is free.
  struct Slot {
    std::uint32_t hash = 0;
    std::uint32_t entry = 0;
  };

  std::uint32_t add_number(std::uint32_t value) {
    direct_.resize(std::max<std::size_t>(direct_.size(), value + 1));
    std::array<char, 10> digits{};
    const char* const end = std::to_chars(digits.data(), digits.data() + digits.size(), value).ptr;
    direct_[value] = add({digits.data(), static_cast<std::size_t>(end - digits.data())});
    return direct_[value] - 1;
  }

  /// Stores a new name, and returns its entry.
  std::uint32_t add(std::string_view name) {
    letters_ += name;
    starts_.push_back(letters_.size());
    return static_cast<std::uint32_t>(size());
  }

  /// The entry of a name's slot. The table uses open addressing, and is at most half full.
  std::uint32_t& hashed_entry(std::string_view name) {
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

  std::vector<std::uint32_t> direct_;
  std::vector<Slot> slots_;
  std::size_t hashed_count_ = 0;
  std::string letters_;
  std::vector<std::size_t> starts_{0};
};

}  // namespace mocd::csv
