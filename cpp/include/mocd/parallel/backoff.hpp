#pragma once

// Notices when other processes keep the cores busy, and then does without threads for a while.
//
// A parallel region ends only when each of its threads has had a core. If other processes hold the
// cores, that takes a time slice of the operating system, several milliseconds, and the regions of
// a small graph hold far less work than that. So each region's wall time is compared with the
// processor time of its tasks. If it took more than twice as long as that, the excess counts as
// lost, and work stays on the calling thread for a multiple of the loss. The multiple grows while
// losses keep coming. It falls back to 1 once regions have done much work without a loss, so that a
// rare delay costs next to nothing. Time alone does not lower it, because a time without regions,
// as between two calls, says nothing about the load.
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
    constexpr int kLargestMultiple = 256;
    constexpr Clock::duration kLongestPause = std::chrono::seconds(1);
    // A loss under this is the usual cost of waking a thread.
    constexpr Clock::duration kLeastLoss = std::chrono::microseconds(200);
    const Clock::duration lost = (end - start) - (2 * work);
    if (lost < kLeastLoss) {
      work_since_loss_ += work;
      return;
    }
    const bool soon = work_since_loss_ < 8 * lost;
    work_since_loss_ = {};
    multiple_ = soon ? std::min(4 * multiple_, kLargestMultiple) : std::max(multiple_ / 8, 1);
    pause_end_ = end + std::min(multiple_ * lost, kLongestPause);
  }

 private:
  Clock::time_point pause_end_;
  Clock::duration work_since_loss_{};
  int multiple_ = 1;
};

}  // namespace mocd
