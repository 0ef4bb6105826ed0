#pragma once

#include <cstddef>
#include <cstdint>
#include <utility>

namespace mocd {

/// SplitMix64 (Steele, Lea and Flood 2014) with range reduction of its own, because the standard
/// library's distributions differ between platforms.
class Random {
 public:
  /// The child number of the stream that belongs to a generation as a whole.
  static constexpr auto kNoChild = static_cast<std::uint64_t>(-1);

  /// A stream belongs to a piece of work and not to a thread, so any schedule gives one result.
  explicit Random(std::uint64_t seed, std::uint64_t generation = 0, std::uint64_t child = 0)
      : state_(mix(mix(mix(seed + kStep) + generation) + child)) {}

  std::uint64_t next() { return mix(state_ += kStep); }

  /// A uniform draw from [0, bound), to within bound / 2^64.
  std::uint32_t below(std::uint32_t bound) {
    const std::uint64_t bits = next();
    const std::uint64_t carry = ((bits & 0xffffffffU) * bound) >> 32;
    return static_cast<std::uint32_t>((((bits >> 32) * bound) + carry) >> 32);
  }

  /// A uniform index into a list that is not empty.
  template <class Items>
  std::uint32_t index(const Items& items) {
    return below(static_cast<std::uint32_t>(items.size()));
  }

  /// A uniform draw from [0, 1).
  double unit() { return unit_of(next()); }
  static double unit_of(std::uint64_t bits) { return static_cast<double>(bits >> 11) * 0x1p-53; }

  bool chance(double probability) { return unit() < probability; }

  template <class Items>
  void shuffle(Items& items) {
    for (std::size_t left = items.size(); left > 1; --left) {
      std::swap(items[left - 1], items[below(static_cast<std::uint32_t>(left))]);
    }
  }

  static std::uint64_t mix(std::uint64_t bits) {
    bits = (bits ^ (bits >> 30)) * 0xbf58476d1ce4e5b9U;
    bits = (bits ^ (bits >> 27)) * 0x94d049bb133111ebU;
    return bits ^ (bits >> 31);
  }

 private:
  static constexpr std::uint64_t kStep = 0x9e3779b97f4a7c15U;

  std::uint64_t state_;
};

}  // namespace mocd
