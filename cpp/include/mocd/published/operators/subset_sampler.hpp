#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>

#include "mocd/base/bits.hpp"
#include "mocd/base/random.hpp"

namespace mocd {

/// Picks each of many items independently with one probability. It draws the geometric gaps
/// between picks, so its cost follows the picks and not the items.
class SubsetSampler {
 public:
  explicit SubsetSampler(double probability) {
    double survival = 0x1p32;
    for (unsigned gap = 0; gap < kLongestGap; ++gap) {
      survival *= 1 - probability;
      longer_than_[gap] = static_cast<std::uint64_t>(survival);
    }
    constexpr std::uint64_t kBucket = std::uint64_t{1} << (32 - kLeadingBits);
    for (std::size_t leading = 0; leading < steps_.size(); ++leading) {
      const unsigned gap = gap_of(leading * kBucket);
      if (gap < kLongestGap && gap == gap_of(((leading + 1) * kBucket) - 1)) {
        steps_[leading] = static_cast<std::uint8_t>(gap + 1);
      }
    }
  }

  /// How many entries `sample` may write beyond its picks.
  static constexpr std::size_t kSlack = 5;

  /// Writes the picks among [begin, end) in rising order, and returns their number.
  std::size_t sample(std::uint32_t begin, std::uint32_t end, Random& random,
                     std::uint32_t* picks) const {
    std::size_t count = 0;
    for (std::uint32_t next = begin; next < end;) {
      std::uint64_t bits = random.next();
#pragma GCC unroll 5
      for (std::size_t draw = 0; draw < kSlack; ++draw, bits >>= kLeadingBits) {
        const std::uint64_t leading = bits % steps_.size();
        unsigned step = steps_[leading];
        if (MOCD_RARELY(step == 0)) {
          const std::uint64_t trailing = random.next() >> (32 + kLeadingBits);
          step = gap_of((leading << (32 - kLeadingBits)) | trailing) + 1;
          if (step > kLongestGap) {
            next += kLongestGap;  // gaps have no memory, so the next draw goes on from there
            continue;
          }
        }
        next += step;
        picks[count++] = next - 1;
      }
    }
    while (count > 0 && picks[count - 1] >= end) {
      --count;
    }
    return count;
  }

 private:
  static constexpr unsigned kLongestGap = 255;
  static constexpr unsigned kLeadingBits = 64 / kSlack;

  [[nodiscard]] unsigned gap_of(std::uint64_t draw) const {
    const auto passed = [&](std::uint64_t threshold) { return draw < threshold; };
    return static_cast<unsigned>(
        std::partition_point(longer_than_.begin(), longer_than_.end(), passed) -
        longer_than_.begin());
  }

  /// A 32-bit draw under `longer_than_[g]` means a gap of more than g items.
  std::array<std::uint64_t, kLongestGap + 1> longer_than_{};
  /// The gap plus one, where a draw's leading bits settle it; else 0.
  std::array<std::uint8_t, std::size_t{1} << kLeadingBits> steps_{};
};

}  // namespace mocd
