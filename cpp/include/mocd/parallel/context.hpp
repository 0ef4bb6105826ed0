#pragma once

#include <algorithm>
#include <atomic>
#include <chrono>
#include <cstdint>
#include <limits>

#include "mocd/base/phase_log.hpp"
#include "mocd/base/tuning.hpp"
#include "mocd/parallel/communicator.hpp"
#include "mocd/parallel/scheduler.hpp"

namespace mocd {

/// How far a run has come, for a progress bar. No result depends on it.
struct Status {
  const char* phase = "";
  /// The work of all threads so far, as `Effort` counts it.
  std::atomic<std::uint64_t> work{0};
};

/// What every part of a run can reach: its threads, its tuning values, its log, and its clock.
struct Context {
  Scheduler& scheduler;
  const Tuning& tuning = kDefaultTuning;
  /// The log is null unless phases are being timed.
  PhaseLog* log = nullptr;
  /// The status is null unless progress is being shown.
  Status* status = nullptr;
  std::chrono::steady_clock::time_point start{};
  /// The time limit, in seconds from `start`.
  double time_limit = std::numeric_limits<double>::infinity();
  /// The ranks of a split graph under a time limit, which must all read one clock. Otherwise null.
  const Communicator* in_step = nullptr;

  [[nodiscard]] double elapsed() const {
    double seconds =
        std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count();
    if (in_step != nullptr) {
      Bytes message;
      Writer(message).put(&seconds, 1);
      in_step->all_gather(message).front()(seconds);
    }
    return seconds;
  }
  [[nodiscard]] double seconds_left() const { return time_limit - elapsed(); }
  /// Whether the run should give up on finding a first result, for which it gets at least a second.
  [[nodiscard]] bool is_overdue() const { return elapsed() > std::max(time_limit, 1.0); }

  /// Runs `body` as one phase of the run, and returns its result. Phases do not nest.
  template <class Body>
  auto phase(const char* name, const Body& body) const {  // NOLINT(modernize-use-nodiscard)
    if (log != nullptr) {
      log->start_phase(name);
    }
    if (status != nullptr) {
      status->phase = name;
    }
    return logged(log, "", [] { return std::uint64_t{0}; }, body);
  }
};

}  // namespace mocd
