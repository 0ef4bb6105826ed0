#pragma once

#include <cstddef>
#include <cstdint>
#include <type_traits>
#include <vector>

#include "mocd/simd/kernels.hpp"

namespace mocd::simd {

/// The instruction sets that this build and this processor share, the widest last.
std::vector<const InstructionSet*> supported_instruction_sets();

/// The widest instruction set, or the one named by the environment variable MOCD_SIMD. Throws
/// `std::invalid_argument` if that names none of the supported ones.
const InstructionSet& active_instruction_set();

template <class Label>
const Kernels<Label>& kernels(const InstructionSet& set = active_instruction_set()) {
  if constexpr (std::is_same_v<Label, std::uint16_t>) {
    return set.narrow;
  } else {
    return set.wide;
  }
}

constexpr std::size_t divide_rounding_up(std::size_t value, std::size_t divisor) {
  return (value + divisor - 1) / divisor;
}

constexpr std::size_t round_up(std::size_t value, std::size_t multiple) {
  return divide_rounding_up(value, multiple) * multiple;
}

}  // namespace mocd::simd
