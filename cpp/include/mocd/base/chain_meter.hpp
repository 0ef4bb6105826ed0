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

  ChainMeter() { active_ = this; }
  ChainMeter(const ChainMeter&) = delete;
  ChainMeter& operator=(const ChainMeter&) = delete;
  ~ChainMeter() { active_ = nullptr; }

  static ChainMeter* active() { return active_; }

  /// The total time so far, and the length of the chain, in seconds.
  [[nodiscard]] double work() const {
    return std::chrono::duration<double>(std::chrono::steady_clock::now() - start_).count();
  }
  [[nodiscard]] double chain() const { return work() - beside_chain_; }
  /// The length of the chain if no task is divided, as among ranks of one thread.
  [[nodiscard]] double chain_of_tasks() const { return work() - beside_longest_tasks_; }

  /// Runs tasks, of which at most `at_once` may run side by side. They may have pieces.
  template <class Task>
  void run_tasks(std::size_t count, std::size_t at_once, const Task& task) {
    run(count, at_once, true, task);
  }
  template <class Piece>
  void run_pieces(std::size_t count, const Piece& piece) {
    run(count, count, false, piece);
  }

 private:
  template <class Part>
  void run(std::size_t count, std::size_t at_once, bool are_tasks, const Part& part) {
    double longest = 0;
    double longest_whole = 0;
    const double chain_before = chain();
    const double work_before = work();
    for (std::size_t index = 0; index < count; ++index) {
      const double start = work();
      const double beside = beside_chain_;
      part(index);
      const double whole = work() - start;
      longest_whole = std::max(longest_whole, whole);
      longest = std::max(longest, whole - (beside_chain_ - beside));
    }
    beside_longest_tasks_ += are_tasks ? work() - work_before - longest_whole : 0;
    const double in_turn = chain() - chain_before;
    const auto side_by_side = static_cast<double>(std::max<std::size_t>(at_once, 1));
    beside_chain_ += in_turn - std::max(longest, in_turn / side_by_side);
  }

  static inline thread_local ChainMeter* active_ = nullptr;

  std::chrono::steady_clock::time_point start_ = std::chrono::steady_clock::now();
  double beside_chain_ = 0;
  double beside_longest_tasks_ = 0;
};

}  // namespace mocd
