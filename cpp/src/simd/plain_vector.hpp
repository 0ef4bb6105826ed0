#pragma once

// Part of kernels.cpp: the operations of GCC's vector types that the kernels use, as loops.

#include <cstddef>

namespace mocd::simd {
namespace {

template <class Lane, std::size_t Bytes>
struct PlainVector {
  static constexpr std::size_t kLanes = Bytes / sizeof(Lane);

  Lane lanes[kLanes];

  template <class Value>
  static PlainVector of(const Value& value_of_lane) {
    PlainVector result;
    for (std::size_t lane = 0; lane < kLanes; ++lane) {
      result.lanes[lane] = static_cast<Lane>(value_of_lane(lane));
    }
    return result;
  }

  /// Not promoted to `int`, whose products could overflow.
  unsigned operator[](std::size_t lane) const { return lanes[lane]; }

#define MOCD_LANEWISE(sign, factor)                                                           \
  PlainVector operator sign(const PlainVector& other) const {                                 \
    return of([&](std::size_t lane) { return (factor) * ((*this)[lane] sign other[lane]); }); \
  }
  MOCD_LANEWISE(+, 1U)
  MOCD_LANEWISE(-, 1U)
  MOCD_LANEWISE(*, 1U)
  MOCD_LANEWISE(&, 1U)
  MOCD_LANEWISE(|, 1U)
  // A comparison sets all bits of a lane in which it holds.
  MOCD_LANEWISE(==, ~0U)
  MOCD_LANEWISE(>, ~0U)
#undef MOCD_LANEWISE

  PlainVector operator<<(int bits) const {
    return of([&](std::size_t lane) { return (*this)[lane] << bits; });
  }
  PlainVector operator>>(int bits) const {
    return of([&](std::size_t lane) { return (*this)[lane] >> bits; });
  }
};

}  // namespace
}  // namespace mocd::simd
