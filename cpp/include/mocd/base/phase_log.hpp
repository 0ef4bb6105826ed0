#pragma once

// Records where the time and the work of a run go. It is off unless a benchmark asks for it.
//
// There are two levels. A *phase*, such as the initial population, is a stretch of the run that the
// calling thread starts and ends; its time is on the wall clock. A *step*, such as local moving, is
// something that any thread does many times within a phase; its time is summed over the threads.

#include <algorithm>
#include <chrono>
#include <cstdint>
#include <mutex>
#include <string>
#include <type_traits>
#include <vector>

#include "mocd/base/chain_meter.hpp"

namespace mocd {

class PhaseLog {
 public:
  struct Entry {
    std::string phase;
    /// The step's name, or empty for the phase as a whole.
    std::string step;
    std::uint64_t calls = 0;
    double seconds = 0;
    /// The work, as `Effort` counts it. That of a phase is the sum over its steps.
    std::uint64_t work = 0;
  };

  void start_phase(const char* phase) {
    const std::scoped_lock lock(mutex_);
    phase_ = phase;
    entry_of("");
  }

  /// Adds one call of a step of the current phase or, with an empty `step`, of the phase itself.
  void add(const char* step, double seconds, std::uint64_t work) {
    const std::scoped_lock lock(mutex_);
    entry_of("").work += work;
    Entry& entry = entry_of(step);
    ++entry.calls;
    entry.seconds += seconds;
    entry.work += entry.step.empty() ? 0 : work;
  }

  /// The entries, in the order in which they first occurred.
  [[nodiscard]] std::vector<Entry> entries() const {
    const std::scoped_lock lock(mutex_);
    return entries_;
  }

 private:
  Entry& entry_of(const char* step) {
    const auto found = std::find_if(entries_.begin(), entries_.end(), [&](const Entry& entry) {
      return entry.phase == phase_ && entry.step == step;
    });
    return found != entries_.end() ? *found : entries_.emplace_back(Entry{phase_, step});
  }

  mutable std::mutex mutex_;
  std::string phase_;
  std::vector<Entry> entries_;
};

/// Runs `body`, and adds it to `log` as a step with the work that `work_so_far()` has grown by.
/// With a null `log` it only runs `body`. Returns what `body` returns.
template <class Work, class Body>
auto logged(PhaseLog* log, const char* step, const Work& work_so_far, const Body& body) {
  // While the longest chain is being measured, that is the time which counts.
  const auto now = [] {
    const std::chrono::duration<double> time = std::chrono::steady_clock::now().time_since_epoch();
    return ChainMeter::active() != nullptr ? ChainMeter::active()->chain() : time.count();
  };
  const double start = log != nullptr ? now() : 0;
  const std::uint64_t work_before = work_so_far();
  const auto record = [&] {
    if (log != nullptr) {
      log->add(step, now() - start, work_so_far() - work_before);
    }
  };
  if constexpr (std::is_void_v<decltype(body())>) {
    body();
    record();
  } else {
    auto result = body();
    record();
    return result;
  }
}

}  // namespace mocd
