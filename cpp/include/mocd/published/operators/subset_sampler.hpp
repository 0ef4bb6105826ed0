#pragma once

#include <array>
#include <cstddef>
#include <cstdint>

#include "mocd/base/random.hpp"

namespace mocd {

/// Picks each of many items independently with one probability. It draws the geometric gaps
/// between picks, so its cost follows the picks and not the items.
class SubsetSampler {
 public:
  explicit SubsetSampler(double probability);

  /// How many entries `sample` may write beyond its picks.
  static constexpr std::size_t kSlack = 5;

  /// Writes the picks among [begin, end) in rising order, and returns their number.
  std::size_t sample(std::uint32_t begin, std::uint32_t end, Random& random,
                     std::uint32_t* picks) const;

 private:
  static constexpr unsigned kLongestGap = 255;
  static constexpr unsigned kLeadingBits = 64 / kSlack;

  [[nodiscard]] unsigned gap_of(std::uint64_t draw) const;

  /// A 32-bit draw under `longer_than_[g]` means a gap of more than g items.
  std::array<std::uint64_t, kLongestGap + 1> longer_than_{};
  /// The gap plus one, where a draw's leading bits settle it; else 0.
  std::array<std::uint8_t, std::size_t{1} << kLeadingBits> steps_{};
  std::array<std::uint8_t, std::size_t{1} << kLeadingBits> longest_gaps_{};
};

}  // namespace mocd
