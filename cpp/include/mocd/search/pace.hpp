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

#include <cstdint>

#include "mocd/base/tuning.hpp"
#include "mocd/search/resolution_range.hpp"
#include "mocd/search/sweep.hpp"

namespace mocd::memetic {

/// On a large graph, a sweep skips every second step while the weight that is cut changes by less
/// than this share from step to step. Q(γ) is then all but linear between the steps.
inline const Tunable<double> kMinCutChange{"min_cut_change", 0.01};
/// It also does so above the usual resolutions, while a step takes more work than this many
/// scans, and than `max_unusual_step_work`. Measured: Q is up to 0.006 lower at the skipped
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
  [[nodiscard]] int first_step(int number, bool heeds_time) const;

  /// The stride to the next step, or 0 if the time is up. The time limit counts only if
  /// `heeds_time`.
  int stride_after(int step, const Sweep& sweep, bool heeds_time);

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
