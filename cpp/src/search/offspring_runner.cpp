// Running tasks, exchanging their offspring between ranks, and the default budget of work.

#include "mocd/search/offspring_runner.hpp"

#include <algorithm>
#include <cmath>

namespace mocd::memetic {

std::vector<Offspring> OffspringRunner::produce(std::size_t stream, std::size_t task_count,
                                                const Task& task) {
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

double OffspringRunner::sweep_work() const {
  return work_of_sweeps_ > 0 ? static_cast<double>(work_of_sweeps_)
                             : tuning()[kExpectedSweepScans] * scan();
}

double OffspringRunner::mating_work() const {
  return work_of_matings_ > 0
             ? static_cast<double>(work_of_matings_) / static_cast<double>(mating_count_)
             : tuning()[kExpectedMatingScans] * scan();
}

double OffspringRunner::budget() const {
  const double usual = sweep_work() * (1 + tuning()[kBudgetFactor]);
  return std::max(share_of_bounds_ * tuning()[kMinBudget],
                  budget_multiple_ * std::min(usual, share_of_bounds_ * tuning()[kMaxBudget]));
}

std::size_t OffspringRunner::affordable_matings() const {
  return static_cast<std::size_t>(std::max(std::round((budget() - work()) / mating_work()), 0.0));
}

double OffspringRunner::expected_work() const {
  return std::max(budget(), sweep_work() + mating_work());
}

}  // namespace mocd::memetic
