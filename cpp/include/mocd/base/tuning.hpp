#pragma once

// Tuning values steer the Leiden kernel, the default search and the updates. They were chosen by
// experiment rather than derived, and users cannot set them. Each is a `Tunable` in the header of
// the phase that it steers. `python -m benchmarks.tuning` changes one without recompiling, and
// reports what that does to quality and to work. docs/benchmarks.md has such a table.
//
// A comment that starts with "Measured" gives a known effect. "Share of resolutions" there means
// the share of random resolutions at which the front is no worse than Leiden run to convergence.
//
// Three kinds of constant are not tunable: those that are part of a formula or define a rule,
// bounds that only guard against a runaway, and the sizes that follow a processor's caches
// (graph/graph.hpp). The last affect results too, which is why they are fixed and not detected.

#include <cmath>
#include <map>
#include <stdexcept>
#include <string>
#include <type_traits>

namespace mocd {

/// A tuning value's name and default, and the range in which the code that reads it still works.
/// Each links itself into one list while the library is loaded, so that it can be found by name.
struct TuningEntry {
  static inline const TuningEntry* list = nullptr;

  const char* name;
  double standard;
  double low;
  double high;
  bool is_whole;
  const TuningEntry* next = nullptr;
};

/// Defines a tuning value. It must be a constant at namespace scope.
template <class Number>
struct Tunable : TuningEntry {
  static constexpr bool kIsWhole = std::is_integral_v<Number>;

  Tunable(const char* called, Number value, double least = 0,
          double most = kIsWhole ? 0x1p20 : 1e15) noexcept
      : TuningEntry{called, static_cast<double>(value), least, most, kIsWhole, list} {
    list = this;
  }
};

/// The tuning values of one run: the defaults, with any changes.
class Tuning {
 public:
  using Values = std::map<std::string, double>;

  Tuning() = default;
  /// Throws `std::invalid_argument` for an unknown name, or a value that is out of range.
  explicit Tuning(const Values& changes) {
    for (const auto& [name, value] : changes) {
      const TuningEntry* entry = TuningEntry::list;
      while (entry != nullptr && name != entry->name) {
        entry = entry->next;
      }
      if (entry == nullptr) {
        throw std::invalid_argument("there is no tuning value called " + name);
      }
      if (!(value >= entry->low && value <= entry->high) ||
          (entry->is_whole && value != std::floor(value))) {
        throw std::invalid_argument("the tuning value " + name + " cannot be " +
                                    std::to_string(value));
      }
      changes_[entry] = value;
    }
  }

  template <class Number>
  Number operator[](const Tunable<Number>& tunable) const {
    const auto changed = changes_.find(&tunable);
    return static_cast<Number>(changed != changes_.end() ? changed->second : tunable.standard);
  }

 private:
  std::map<const TuningEntry*, double> changes_;
};

inline const Tuning kDefaultTuning;

}  // namespace mocd
