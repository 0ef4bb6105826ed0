#pragma once

#include <algorithm>
#include <chrono>
#include <cstddef>

namespace mocd {

/// Measures the critical path of a run: the longest chain of parts that must follow each other,
/// which no number of cores shortens. While a meter lives, the work on its thread is divided as for
/// many threads, and each part is timed. The run must be given one thread.
class ChainMeter {
 public:
  static constexpr unsigned kThreads = 64;
  /// What each parallel step is charged for starting its threads and waiting for them, in seconds.
  static constexpr double kStepCost = 5e-6;

  ChainMeter() { active_ = this; }
  ChainMeter(const ChainMeter&) = delete;
  ChainMeter& operator=(const ChainMeter&) = delete;
  ~ChainMeter() { active_ = nullptr; }

  static ChainMeter* active() { return active_; }

  /// The total time so far, and the length of the chain, in seconds. Both include the steps' cost.
  [[nodiscard]] double work() const {
    const std::chrono::duration<double> time = std::chrono::steady_clock::now() - start_;
    return time.count() + (kStepCost * static_cast<double>(steps_));
  }
  [[nodiscard]] double chain() const { return work() - beside_chain_; }
  [[nodiscard]] std::size_t steps() const { return steps_; }
  [[nodiscard]] bool is_in_step() const { return is_in_step_; }

  /// Runs the parts of one parallel step, of which at most `at_once` may run side by side.
  template <class Part>
  void run_step(std::size_t count, std::size_t at_once, const Part& part) {
    double longest = 0;
    double sum = 0;
    is_in_step_ = true;
    for (std::size_t index = 0; index < count; ++index) {
      const double start = work();
      part(index);
      const double time = work() - start;
      longest = std::max(longest, time);
      sum += time;
    }
    is_in_step_ = false;
    beside_chain_ += sum - std::max(longest, sum / static_cast<double>(at_once));
    ++steps_;
  }

 private:
  static inline thread_local ChainMeter* active_ = nullptr;

  std::chrono::steady_clock::time_point start_ = std::chrono::steady_clock::now();
  double beside_chain_ = 0;
  std::size_t steps_ = 0;
  bool is_in_step_ = false;
};

}  // namespace mocd
