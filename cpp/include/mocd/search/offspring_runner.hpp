#pragma once

// Runs the tasks that make partitions, on all threads and MPI ranks (processes), and adds up their
// work.
//
// A task is one sweep of the initial population, or one mating. It gets the `Breeder` of whichever
// thread runs it, and a random stream that depends only on the seed, the generation and the task's
// number. Results come back in the order of the tasks. So no result depends on the schedule.

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <functional>
#include <vector>

#include "mocd/base/tuning.hpp"
#include "mocd/parallel/run.hpp"
#include "mocd/search/breeder.hpp"

namespace mocd::memetic {

/// Matings may take this multiple of the work of the sweeps. Measured: the share of resolutions
/// is about 97 % with 3.5, and 92 % with 2.
inline const Tunable<double> kBudgetFactor{"budget_factor", 3.5};
/// The highest budget of work. Even so, the sweeps and one mating always run.
inline const Tunable<double> kMaxBudget{"max_budget", 6e8};
/// Until the first matings have run, each is expected to take the work of this many scans, and
/// the sweeps that of `expected_sweep_scans`. The latter only serves the progress bar.
inline const Tunable<double> kExpectedMatingScans{"expected_mating_scans", 30, 1};
inline const Tunable<double> kExpectedSweepScans{"expected_sweep_scans", 200, 1};
/// With fresh starts (resolution_range.hpp), the budget is this many times as high. Measured: with
/// 1, the front of email-enron trails Leiden at a tenth of the resolutions.
inline const Tunable<double> kFreshStartBudget{"fresh_start_budget", 1.5};
/// After a warm start, the search gets this share of the least budget, and of the greatest.
inline const Tunable<double> kWarmBudgetShare{"warm_budget_share", 0.4};

/// What one task made.
struct Offspring {
  Individuals children;
  /// Partitions that ignore the limits. They are not for the front (see `SearchState`).
  Individuals unconstrained;
  std::uint64_t work = 0;

  auto fields() { return std::tie(children, unconstrained, work); }
};

inline Individuals children_of(const std::vector<Offspring>& offspring) {
  return joined(mapped(offspring, [](const Offspring& of_task) { return of_task.children; }));
}

class OffspringRunner {
 public:
  using Task = std::function<void(std::size_t index, Breeder&, Random&, Offspring&)>;

  /// The streams of the tasks that come before or after the generations. Those use the streams from
  /// 1 up.
  static constexpr std::size_t kSweepStream = 0;
  static constexpr auto kGivenStream = static_cast<std::size_t>(-1);
  static constexpr auto kLastAttemptStream = static_cast<std::size_t>(-2);
  static constexpr auto kFirstPartitionStream = static_cast<std::size_t>(-3);
  static constexpr auto kFineEndStream = static_cast<std::size_t>(-4);

  OffspringRunner(const Problem& problem, const Breeding& breeding, const Limits& limits, Run& run)
      : problem_(problem), breeding_(breeding), limits_(limits), run_(run) {}

  /// Runs the tasks, and returns the offspring of each on every rank. Two calls with different
  /// values of `stream` draw different random numbers.
  std::vector<Offspring> produce(std::size_t stream, std::size_t task_count, const Task& task) {
    std::vector<Offspring> offspring(task_count);
    run_.for_each_on_rank(task_count, [&](std::size_t index, unsigned worker) {
      Random random(run_.seed(), stream, index);
      const std::uint64_t before = breeder(worker).effort().spent();
      task(index, breeder(worker), random, offspring[index]);
      offspring[index].work = breeder(worker).effort().spent() - before;
    });
    run_.all_gather(task_count, [&](auto index, auto& message) { message(offspring[index]); });
    const bool are_matings = stream == run_.generation();
    for (const Offspring& of_task : offspring) {
      work_ += of_task.work;
      work_of_sweeps_ += stream == kSweepStream ? of_task.work : 0;
      work_of_matings_ += are_matings ? of_task.work : 0;
    }
    mating_count_ += are_matings ? task_count : 0;
    run_.expect_work(expected_work());
    return offspring;
  }

  /// The same for tasks that return one child each. It leaves out the children that are null.
  template <class Make>
  Individuals produce_one_each(std::size_t stream, std::size_t task_count, const Make& make) {
    const auto task = [&](auto index, Breeder& breeder, Random& random, Offspring& offspring) {
      if (IndividualPtr child = make(index, breeder, random)) {
        offspring.children.push_back(std::move(child));
      }
    };
    return children_of(produce(stream, task_count, task));
  }

  Breeder& breeder(unsigned worker) {
    return breeders_.get(worker, problem_, breeding_, limits_, run_.context());
  }
  void release_memory() { breeders_.clear(); }
  [[nodiscard]] const Tuning& tuning() const { return run_.tuning(); }

  /// The work that a search may take unless the caller limits its generations or its time. It is a
  /// multiple of the work of the sweeps, which shows how hard the graph is, within fixed bounds.
  /// Before the sweeps it is an estimate.
  [[nodiscard]] double budget() const {
    const double usual = sweep_work() * (1 + tuning()[kBudgetFactor]);
    return std::max(share_of_bounds_ * tuning()[kMinBudget],
                    budget_multiple_ * std::min(usual, share_of_bounds_ * tuning()[kMaxBudget]));
  }

  /// Records a warm start. The work so far stands in for the sweeps', and the bounds are lowered.
  void note_warm_start() {
    work_of_sweeps_ = work_;
    share_of_bounds_ = tuning()[kWarmBudgetShare];
  }
  /// Raises the budget, to pay for the fresh starts (`ResolutionRange::needs_fresh_starts`).
  void note_fresh_starts() { budget_multiple_ = tuning()[kFreshStartBudget]; }
  [[nodiscard]] double work() const { return static_cast<double>(work_); }

  /// How many more matings are likely to fit into the budget.
  [[nodiscard]] std::size_t affordable_matings() const {
    return static_cast<std::size_t>(std::max(std::round((budget() - work()) / mating_work()), 0.0));
  }

  /// An estimate of the work of a whole search within the budget, for the progress bar.
  [[nodiscard]] double expected_work() const {
    return std::max(budget(), sweep_work() + mating_work());
  }

 private:
  [[nodiscard]] double scan() const { return static_cast<double>(Effort::of_scan(problem_)); }

  /// The work of the sweeps, and the mean work of a mating. Before any has run, they are estimates.
  [[nodiscard]] double sweep_work() const {
    return work_of_sweeps_ > 0 ? static_cast<double>(work_of_sweeps_)
                               : tuning()[kExpectedSweepScans] * scan();
  }

  [[nodiscard]] double mating_work() const {
    return work_of_matings_ > 0
               ? static_cast<double>(work_of_matings_) / static_cast<double>(mating_count_)
               : tuning()[kExpectedMatingScans] * scan();
  }

  const Problem& problem_;
  const Breeding& breeding_;
  const Limits& limits_;
  Run& run_;
  PerWorker<Breeder> breeders_{run_.scheduler()};
  std::uint64_t work_ = 0;
  std::uint64_t work_of_sweeps_ = 0;
  std::uint64_t work_of_matings_ = 0;
  std::size_t mating_count_ = 0;
  double share_of_bounds_ = 1;
  double budget_multiple_ = 1;
};

}  // namespace mocd::memetic
