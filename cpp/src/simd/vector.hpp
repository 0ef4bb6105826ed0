#pragma once

// Part of kernels.cpp: the vector type of the instruction set being compiled.

#include <cstring>

#include "mocd/simd/kernels.hpp"

namespace mocd::simd {
namespace {

inline constexpr std::size_t kVectorBytes = MOCD_VECTOR_BYTES;

/// The operations of GCC's vector types that the kernels use, as loops.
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

template <class Lane, std::size_t Bytes>
struct VectorOf {
#ifdef MOCD_PLAIN_CXX
  using Type = PlainVector<Lane, Bytes>;
#else
  using Type [[gnu::vector_size(Bytes)]] = Lane;
#endif
};

template <class Lane, std::size_t Bytes = kVectorBytes>
using Vector = typename VectorOf<Lane, Bytes>::Type;

template <class Lane>
inline constexpr std::size_t kVectorLanes = kVectorBytes / sizeof(Lane);

template <std::size_t Bytes = kVectorBytes, class Lane>
Vector<Lane, Bytes> load(const Lane* source) {
  Vector<Lane, Bytes> value;
  std::memcpy(&value, source, Bytes);
  return value;
}

template <class Lane, class Value>
void store(Lane* target, const Value& value) {
  std::memcpy(target, &value, sizeof value);
}

#ifdef MOCD_PLAIN_CXX

template <class Lane>
Vector<Lane> broadcast(std::uint64_t value) {
  return Vector<Lane>::of([=](std::size_t /*lane*/) { return value; });
}

template <class Lanes>
Lanes select(const Lanes& mask, const Lanes& chosen, const Lanes& other) {
  return Lanes::of([&](std::size_t lane) { return mask[lane] != 0 ? chosen[lane] : other[lane]; });
}

template <class Lanes>
void count_equal(Lanes& counts, const Lanes& left, const Lanes& right) {
  counts = counts - (left == right);
}

inline void ask_for(const void* /*address*/) {}

#else

template <class Lane>
Vector<Lane> broadcast(std::uint64_t value) {
  return Vector<Lane>{} + static_cast<Lane>(value);
}

/// Lane by lane, `chosen` where the comparison holds.
template <class Mask, class Lanes>
Lanes select(const Mask& mask, const Lanes& chosen, const Lanes& other) {
  return mask ? chosen : other;
}

/// Adds 1 to the lanes of `counts` in which the two are equal.
template <class Lanes>
void count_equal(Lanes& counts, const Lanes& left, const Lanes& right) {
  if constexpr (sizeof(Lanes) == 64) {
    counts = left == right ? counts + 1 : counts;  // one masked addition
  } else {
    counts -= __builtin_convertvector(left == right, Lanes);
  }
}

/// A copy of `prefetch_far`, since this file must share no function with others.
[[gnu::always_inline]] inline void ask_for(const void* address) {
  __builtin_prefetch(address, 0, 2);
}

#endif

}  // namespace
}  // namespace mocd::simd
