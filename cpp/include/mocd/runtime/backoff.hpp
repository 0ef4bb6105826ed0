#pragma once

// Notices when other processes keep the cores busy, and then does without threads for a while.
//
// A parallel region ends only when each of its threads has had a core. If other processes hold the
// cores, that takes a time slice of the operating system, several milliseconds, and the regions of
// a small graph hold far less work than that. So each region's wall time is compared with the
// processor time of its tasks. If it took more than twice as long as that, the excess counts as
// lost, and work stays on the calling thread for a multiple of the loss. The multiple doubles while
// losses keep coming, and falls back to 1 when they stop, so that a rare delay costs next to
// nothing.
//
// No result depends on the number of threads, so this changes speed alone.

#include <algorithm>
#include <chrono>

namespace mocd {

class Backoff {
 public:
  using Clock = std::chrono::steady_clock;

  /// Whether work should stay on the calling thread at this time.
  [[nodiscard]] bool is_paused(Clock::time_point now) const { return now < pause_end_; }

  /// Records a parallel region whose tasks took `work` of processor time in all.
  void record(Clock::time_point start, Clock::time_point end, Clock::duration work) {
    constexpr int kLargestMultiple = 64;
    constexpr Clock::duration kLongestPause = std::chrono::seconds(1);
    // Under this, a loss is the usual cost of waking a thread.
    constexpr Clock::duration kLeastLoss = std::chrono::microseconds(200);
    const Clock::duration lost = (end - start) - (2 * work);
    if (lost < kLeastLoss) {
      return;
    }
    const bool soon = start - pause_end_ < 8 * lost;
    multiple_ = soon ? std::min(2 * multiple_, kLargestMultiple) : std::max(multiple_ / 8, 1);
    pause_end_ = end + std::min(multiple_ * lost, kLongestPause);
  }

 private:
  Clock::time_point pause_end_;
  int multiple_ = 1;
};

}  // namespace mocd
