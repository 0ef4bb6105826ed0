#pragma once

#include <algorithm>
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
    if (value >= direct_.size()) {
      direct_.resize(value + 1);
    }
    if (direct_[value] == 0) {
      direct_[value] = add(std::to_string(value));
    }
    return direct_[value] - 1;
  }

  std::uint32_t number(std::string_view name) {
    while (2 * size() >= slots_.size()) {
      for (const Slot& old : std::exchange(slots_, std::vector<Slot>(2 * slots_.size()))) {
        if (old.entry != 0) {
          find(old.hash, {}) = old;  // no name is empty, so this finds a free slot
        }
      }
    }
    const auto hash = static_cast<std::uint32_t>(std::hash<std::string_view>{}(name));
    Slot& slot = find(hash, name);
    if (slot.entry == 0) {
      slot = {hash, add(name)};
    }
    return slot.entry - 1;
  }

  /// Stores a name, whether or not it is new, and returns its number plus one.
  std::uint32_t add(std::string_view name) {
    letters_ += name;
    starts_.push_back(letters_.size());
    return static_cast<std::uint32_t>(size());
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

  /// A name's slot, or the free one for it. The table has open addressing, and is at most half
  /// full.
  Slot& find(std::uint32_t hash, std::string_view wanted) {
    for (std::size_t place = hash;; ++place) {
      Slot& slot = slots_[place & (slots_.size() - 1)];
      if (slot.entry == 0 || (slot.hash == hash && name(slot.entry - 1) == wanted)) {
        return slot;
      }
    }
  }

  std::vector<std::uint32_t> direct_;
  std::vector<Slot> slots_ = std::vector<Slot>(64);
  std::string letters_;
  std::vector<std::size_t> starts_{0};
};

}  // namespace mocd::csv
