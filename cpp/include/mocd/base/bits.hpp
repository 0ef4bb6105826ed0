#pragma once

// Bit operations, atomic access and processor hints, which C++17 lacks. Each builtin of GCC and
// Clang has a stand-in, which `MOCD_PLAIN_CXX` chooses.

#include <atomic>
#include <cstdint>
#include <cstring>

#if defined(MOCD_PLAIN_CXX) && (defined(_M_X64) || defined(__x86_64__))
#include <emmintrin.h>
#define MOCD_X86_INTRINSICS
#endif

#ifdef MOCD_PLAIN_CXX
#define MOCD_RARELY(condition) (condition)
#define MOCD_INLINE
#else
#define MOCD_RARELY(condition) __builtin_expect(condition, 0)
// Forces a lambda to be inlined. It stands after the parameters.
#define MOCD_INLINE __attribute__((always_inline))
#endif

namespace mocd {

template <class To, class From>
To same_bits(From value) {
  static_assert(sizeof(To) == sizeof(From));
  To result;
  std::memcpy(&result, &value, sizeof result);
  return result;
}

/// Atomic access to a plain number, as C++20's `std::atomic_ref` gives it.
template <class Number>
std::atomic<Number>& as_atomic(Number& number) {
  static_assert(sizeof(std::atomic<Number>) == sizeof(Number));
  return reinterpret_cast<std::atomic<Number>&>(number);
}

/// Sets a number that several threads may set to the same value at once. Reading it first saves
/// them from passing its cache line back and forth.
template <class Number>
void set_shared(Number& place, Number value) {
  if (as_atomic(place).load(std::memory_order_relaxed) != value) {
    as_atomic(place).store(value, std::memory_order_relaxed);
  }
}

/// The position of the lowest set bit. There must be one.
inline unsigned lowest_bit(std::uint64_t bits) {
#ifdef MOCD_PLAIN_CXX
  // A power of two converts exactly, and its exponent is the place.
  const auto lowest = static_cast<double>(bits & (~bits + 1));
  return static_cast<unsigned>(same_bits<std::uint64_t>(lowest) >> 52) - 1023;
#else
  return __builtin_ctzll(bits);
#endif
}

/// Asks for a cache line some steps before it is needed. `Far` brings it only into the second-level
/// cache, which can wait for more lines at once.
template <bool Far = false>
void prefetch([[maybe_unused]] const void* address) {
#ifndef MOCD_PLAIN_CXX
  __builtin_prefetch(address, 0, Far ? 2 : 3);
  __asm__ volatile("");  // GCC drops each call of a function that only prefetches
#elif defined(MOCD_X86_INTRINSICS)
  _mm_prefetch(static_cast<const char*>(address), Far ? _MM_HINT_T1 : _MM_HINT_T0);
#endif
}

inline void prefetch_far(const void* address) { prefetch<true>(address); }

/// The processor's hint for a spin loop, which leaves the core to the thread that shares it.
inline void relax() {
#ifdef MOCD_X86_INTRINSICS
  _mm_pause();
#elif !defined(MOCD_PLAIN_CXX) && defined(__x86_64__)
  __builtin_ia32_pause();
#elif !defined(MOCD_PLAIN_CXX) && defined(__aarch64__)
  __asm__ volatile("yield");
#endif
}

}  // namespace mocd
