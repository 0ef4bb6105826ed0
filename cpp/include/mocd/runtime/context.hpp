#pragma once

#include <chrono>
#include <cstdint>

#include "mocd/runtime/phase_log.hpp"
#include "mocd/runtime/scheduler.hpp"
#include "mocd/runtime/tuning.hpp"

namespace mocd {

/// What every part of a run can reach: its threads, its tuning values, and its log of phases.
struct Context {
  Scheduler& scheduler;
  const Tuning& tuning = kDefaultTuning;
  /// Null unless phases are being timed.
  PhaseLog* log = nullptr;
  /// When the run stops trying to find its first result.
  std::chrono::steady_clock::time_point deadline = std::chrono::steady_clock::time_point::max();

  [[nodiscard]] bool is_overdue() const { return std::chrono::steady_clock::now() > deadline; }

  /// Runs `body` as one phase of the run, and returns its result. Phases do not nest.
  template <class Body>
  auto phase(const char* name, const Body& body) const {  // NOLINT(modernize-use-nodiscard)
    if (log != nullptr) {
      log->start_phase(name);
    }
    return logged(log, "", [] { return std::uint64_t{0}; }, body);
  }
};

}  // namespace mocd
