// The rules for the stride that the header lists.

#include "mocd/search/pace.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

namespace mocd::memetic {

int Pace::first_step(int number, bool heeds_time) const {
  const int finest = range_.first_step(number);
  if (!heeds_time || !range_.is_large() || std::isinf(seconds_left_)) {
    return finest;
  }
  // The run has made two Leiden passes so far, and a whole sweep takes about ten times as long.
  constexpr double kSweepTime = 10;
  const double share = std::clamp(seconds_left_ / (kSweepTime * effort_.elapsed()), 0.0, 1.0);
  const int usual = std::min(finest, 2 * std::ilogb(std::max(tuning_[kUsualResolutionHigh], 1.0)));
  return usual + static_cast<int>(share * (finest - usual));
}

int Pace::stride_after(int step, const Sweep& sweep, bool heeds_time) {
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

}  // namespace mocd::memetic
