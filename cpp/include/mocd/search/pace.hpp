#pragma once

// Chooses the stride of a sweep after each of its steps (sweep.hpp defines both terms).
//
// The sweep of a large graph leaves out the finest steps, where a community is one or two nodes,
// and gap filling supplies those partitions. Under the Potts model, the sweep keeps those steps.
// Its ordinary stride is one step. It is two steps where little is lost by that:
//
//   - at the ends of the range, where communities are tiny or nearly nothing is cut;
//   - while the weight that is cut hardly changes, so that one partition suits both resolutions;
//   - above the usual resolutions, while steps are very costly.
//
// If a time limit is too short for a whole sweep, the sweep of a large graph starts at a lower
// resolution, and any sweep takes strides that are long enough for it to end in time. Only these
// two rules depend on the clock.

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <utility>

#include "mocd/base/tuning.hpp"
#include "mocd/search/resolution_range.hpp"
#include "mocd/search/sweep.hpp"

namespace mocd::memetic {

/// On a large graph, a sweep skips every second step while the weight that is cut changes by less
/// than this share from step to step. Q(γ) is then all but linear between the steps.
inline const Tunable<double> kMinCutChange{"min_cut_change", 0.01};
/// A sweep also skips steps above the usual resolutions, while a step takes more work than this
/// many scans, and than `max_unusual_step_work`. Measured: Q is up to 0.006 lower at the skipped
/// resolutions.
inline const Tunable<double> kMaxUnusualStepScans{"max_unusual_step_scans", 8};
inline const Tunable<double> kMaxUnusualStepWork{"max_unusual_step_work", 6e7};
/// A time limit does not cut the search short before it has done this much work, which takes
/// under a tenth of a second. So a small graph always gets a whole front.
inline const Tunable<double> kMinTimedWork{"min_timed_work", 1e7};

class Pace {
 public:
  Pace(const Problem& problem, const ResolutionRange& range, const Effort& effort)
      : range_(range),
        effort_(effort),
        sweeps_(sweep_count(problem, tuning_)),
        scan_(static_cast<double>(Effort::of_scan(problem))) {}

  /// The step at which the sweep with this number starts.
  [[nodiscard]] int first_step(int number, bool heeds_time) const {
    const int finest = range_.first_step(number);
    if (!heeds_time || !range_.is_large() || std::isinf(seconds_left_)) {
      return finest;
    }
    // The run has made two Leiden passes so far, and a whole sweep takes about ten times as long.
    constexpr double kSweepTime = 10;
    const double share = std::clamp(seconds_left_ / (kSweepTime * effort_.elapsed()), 0.0, 1.0);
    const int usual =
        std::min(finest, 2 * std::ilogb(std::max(tuning_[kUsualResolutionHigh], 1.0)));
    return usual + static_cast<int>(share * (finest - usual));
  }

  /// The stride to the next step, or 0 if the time is up. The time limit counts only if
  /// `heeds_time`.
  int stride_after(int step, const Sweep& sweep, bool heeds_time) {
    const std::uint64_t work_before = std::exchange(work_, effort_.spent());
    const double cut_before = std::exchange(cut_, sweep.cut());
    const double seconds_before = std::exchange(seconds_left_, effort_.seconds_left());

    const bool is_outer =
        sweep.is_near_coarse_end() || range_.has_tiny_communities(resolution_of_step(step));
    const bool is_steady =
        cut_ < 1 && std::abs(cut_ - cut_before) < tuning_[kMinCutChange] * stride_ * cut_;
    const bool is_costly =
        step > 0 && !range_.is_usual(resolution_of_step(step - 1)) &&
        static_cast<double>(work_ - work_before) >
            std::max(tuning_[kMaxUnusualStepScans] * scan_, tuning_[kMaxUnusualStepWork]);
    stride_ = range_.is_large() && (is_outer || is_steady || is_costly) ? 2 : sweeps_;

    const double work_of_all = static_cast<double>(work_ - work_at_start_) * sweeps_;
    if (!heeds_time || std::isinf(seconds_left_) || work_of_all <= tuning_[kMinTimedWork]) {
      return stride_;
    }
    if (seconds_left_ <= 0) {
      return 0;
    }
    // The steps down to γ = 1 are to fit into the time that is left. Those below are far cheaper.
    const double share_of_time = std::min((seconds_before - seconds_left_) / seconds_left_, 1.0);
    stride_ = std::max(stride_, static_cast<int>(std::ceil(step * share_of_time)));
    return stride_;
  }

 private:
  const ResolutionRange& range_;
  const Effort& effort_;
  const Tuning& tuning_ = effort_.tuning();
  int sweeps_;
  double scan_;
  std::uint64_t work_at_start_ = effort_.spent();
  /// The work, the time, the share that is cut and the stride, as of the last step.
  std::uint64_t work_ = effort_.spent();
  double seconds_left_ = effort_.seconds_left();
  double cut_ = 1;
  int stride_ = 1;
};

}  // namespace mocd::memetic
