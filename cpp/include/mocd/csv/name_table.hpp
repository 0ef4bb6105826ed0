#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "mocd/base/bits.hpp"
#include "mocd/base/buffer.hpp"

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

  /// The number of a name that is a plain number, which needs no hashing. A name must always come
  /// through the same of these two functions.
  std::uint32_t number(std::uint32_t value) {
    return value < direct_.size() && direct_[value] != 0 ? direct_[value] - 1 : add_number(value);
  }
  std::uint32_t number(std::string_view name);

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
  /// `entry` is a name's number plus one; 0 marks a free slot.
  struct Slot {
    std::uint32_t hash = 0;
    std::uint32_t entry = 0;
  };

  std::uint32_t add_number(std::uint32_t value);
  /// Stores a new name, and returns its entry.
  std::uint32_t add(std::string_view name);
  std::uint32_t& hashed_entry(std::string_view name);

  std::vector<std::uint32_t> direct_;
  std::vector<Slot> slots_;
  std::size_t hashed_count_ = 0;
  std::string letters_;
  std::vector<std::size_t> starts_{0};
};

}  // namespace mocd::csv
