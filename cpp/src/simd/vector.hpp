#pragma once

// Part of kernels.cpp: the vector type of the instruction set being compiled.

#include <cstring>

#include "mocd/simd/kernels.hpp"
#include "plain_vector.hpp"

namespace mocd::simd {
namespace {

inline constexpr std::size_t kVectorBytes = MOCD_VECTOR_BYTES;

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
using Chunk = Vector<Lane, kChunkBytes>;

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

template <class Lane>
void riffle(Chunk<Lane> left, Chunk<Lane> right, Chunk<Lane>* dealt) {
  for (std::size_t half = 0; half < 2; ++half) {
    dealt[half] = Chunk<Lane>::of([&](std::size_t lane) {
      return (lane % 2 == 0 ? left : right)[((half * Chunk<Lane>::kLanes) + lane) / 2];
    });
  }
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

// GCC before 12 has only its own spelling of a shuffle.
#ifdef __clang__
#define MOCD_SHUFFLE(left, right, ...) __builtin_shufflevector(left, right, __VA_ARGS__)
#else
#define MOCD_SHUFFLE(left, right, ...) __builtin_shuffle(left, right, Chunk<Lane>{__VA_ARGS__})
#endif

/// Deals two chunks out alternately, like the halves of a pack of cards.
template <class Lane>
void riffle(Chunk<Lane> left, Chunk<Lane> right, Chunk<Lane>* dealt) {
  if constexpr (sizeof(Lane) == 2) {
    dealt[0] = MOCD_SHUFFLE(left, right, 0, 8, 1, 9, 2, 10, 3, 11);
    dealt[1] = MOCD_SHUFFLE(left, right, 4, 12, 5, 13, 6, 14, 7, 15);
  } else {
    dealt[0] = MOCD_SHUFFLE(left, right, 0, 4, 1, 5);
    dealt[1] = MOCD_SHUFFLE(left, right, 2, 6, 3, 7);
  }
}

/// A copy of `prefetch_far`, since this file must share no function with others.
[[gnu::always_inline]] inline void ask_for(const void* address) {
  __builtin_prefetch(address, 0, 2);
}

#endif

}  // namespace
}  // namespace mocd::simd
