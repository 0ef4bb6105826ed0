#include "mocd/simd/dispatch.hpp"

#include <cstdlib>
#include <stdexcept>
#include <string>

namespace mocd::simd {
namespace {

const InstructionSet& choose_instruction_set() {
  const std::vector<const InstructionSet*> supported = supported_instruction_sets();
  const char* const wanted = std::getenv("MOCD_SIMD");  // NOLINT(concurrency-mt-unsafe): read once
  if (wanted == nullptr || *wanted == '\0') {
    return *supported.back();
  }
  std::string names;
  for (const InstructionSet* set : supported) {
    if (std::string(set->name) == wanted) {
      return *set;
    }
    names += std::string(" ") + set->name;
  }
  throw std::invalid_argument(std::string("MOCD_SIMD is '") + wanted +
                              "', but this machine has only:" + names);
}

}  // namespace

std::vector<const InstructionSet*> supported_instruction_sets() {
  std::vector<const InstructionSet*> supported{&kBaseline};
#ifdef MOCD_HAS_PLAIN_KERNELS
  supported.insert(supported.begin(), &kPlain);
#endif
#ifdef MOCD_HAS_X86_KERNELS
  if (__builtin_cpu_supports("avx2")) {
    supported.push_back(&kAvx2);
  }
  if (__builtin_cpu_supports("avx512bw") && __builtin_cpu_supports("avx512vl")) {
    supported.push_back(&kAvx512);
  }
#endif
  return supported;
}

const InstructionSet& active_instruction_set() {
  static const InstructionSet& active = choose_instruction_set();
  return active;
}

}  // namespace mocd::simd
