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

#include "mocd/search/resolution_range.hpp"
#include "mocd/search/sweep.hpp"

namespace mocd::memetic {

class Pace {
 public:
  Pace(const Problem& problem, const ResolutionRange& range, const Effort& effort)
      : range_(range),
        effort_(effort),
        tuning_(effort.tuning()),
        sweeps_(sweep_count(problem, tuning_)),
        scan_(static_cast<double>(Effort::of_scan(problem))),
        work_at_start_(effort.spent()),
        work_(effort.spent()),
        seconds_left_(effort.seconds_left()) {}

  /// The step at which the sweep with this number starts.
  [[nodiscard]] int first_step(int number, bool heeds_time) const;

  /// Returns 0 if the time is up. The time limit counts only if `heeds_time`.
  int stride_after(int step, const Sweep& sweep, bool heeds_time);

 private:
  const ResolutionRange& range_;
  const Effort& effort_;
  const Tuning& tuning_;
  int sweeps_;
  double scan_;
  std::uint64_t work_at_start_;
  /// These four are as of the last step.
  std::uint64_t work_;
  double seconds_left_;
  double cut_ = 1;
  int stride_ = 1;
};

}  // namespace mocd::memetic
