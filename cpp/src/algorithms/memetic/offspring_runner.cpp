// Running tasks, exchanging their offspring between ranks, and the default budget of work.

#include "mocd/algorithms/memetic/offspring_runner.hpp"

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
  run_.all_gather(
      task_count,
      [&](std::size_t index, Writer& writer) {
        writer(offspring[index].work);
        write_individuals(offspring[index].children, writer);
        write_individuals(offspring[index].unconstrained, writer);
      },
      [&](std::size_t index, Reader& reader) {
        reader(offspring[index].work);
        offspring[index].children = read_individuals(reader);
        offspring[index].unconstrained = read_individuals(reader);
      });
  for (const Offspring& of_task : offspring) {
    work_ += of_task.work;
    work_of_sweeps_ += stream == kSweepStream ? of_task.work : 0;
  }
  return offspring;
}

double OffspringRunner::budget() const {
  const auto scan = static_cast<double>(Effort::of_scan(problem_));
  const double factor =
      tuning().budget_factor * std::min(1.0, std::sqrt(tuning().large_scan_work / scan));
  return std::max(tuning().min_budget, static_cast<double>(work_of_sweeps_) * (1 + factor));
}

std::vector<IndividualPtr> children_of(const std::vector<Offspring>& offspring) {
  std::vector<IndividualPtr> all;
  for (const Offspring& of_task : offspring) {
    all.insert(all.end(), of_task.children.begin(), of_task.children.end());
  }
  return all;
}

}  // namespace mocd::memetic
