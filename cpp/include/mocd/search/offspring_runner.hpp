#pragma once

// Runs the tasks that make partitions, on all threads and MPI ranks (processes), and adds up their
// work.
//
// A task, such as a mating, gets the `Breeder` of whichever thread runs it, and a random stream
// that depends only on the seed, on how many calls came before, and on the task's number. Results
// come back in the order of the tasks. So no result depends on the schedule.

#include <cstddef>
#include <cstdint>
#include <functional>
#include <vector>

#include "mocd/parallel/run.hpp"
#include "mocd/search/breeder.hpp"

namespace mocd::memetic {

/// A time limit does not cut the search short before it has done this much work, which takes
/// under a tenth of a second. So a small graph always gets a whole front.
inline const Tunable<double> kMinTimedWork{"min_timed_work", 1e7};

/// What one task made.
struct Offspring {
  Individuals children;
  std::uint64_t work = 0;

  auto fields() { return std::tie(children, work); }
};

inline Individuals children_of(const std::vector<Offspring>& offspring) {
  return joined(mapped(offspring, [](const Offspring& of_task) { return of_task.children; }));
}

class OffspringRunner {
 public:
  using Task = std::function<Individuals(std::size_t index, Breeder&, Random&)>;

  OffspringRunner(const Problem& problem, const Breeding& breeding, const Limits& limits, Run& run)
      : problem_(problem), breeding_(breeding), limits_(limits), run_(run) {}

  /// Runs the tasks, and returns the offspring of each on every rank.
  std::vector<Offspring> produce(std::size_t task_count, const Task& task) {
    std::vector<Offspring> offspring(task_count);
    ++calls_;
    run_.for_each_on_rank(task_count, [&](std::size_t index, unsigned worker) {
      Random random(run_.seed(), calls_, index);
      const std::uint64_t before = breeder(worker).effort().spent();
      offspring[index].children = task(index, breeder(worker), random);
      offspring[index].work = breeder(worker).effort().spent() - before;
    });
    run_.all_gather(task_count, [&](auto index, auto& message) { message(offspring[index]); });
    for (const Offspring& of_task : offspring) {
      work_ += of_task.work;
    }
    return offspring;
  }

  /// The same for tasks that return one child each. It leaves out the children that are null.
  template <class Make>
  Individuals produce_one_each(std::size_t task_count, const Make& make) {
    Individuals children =
        children_of(produce(task_count, [&](auto index, auto& breeder, auto& random) {
          return Individuals{make(index, breeder, random)};
        }));
    erase_where(children, [](const IndividualPtr& child) { return !child; });
    return children;
  }

  /// Whether the time limit forbids further tasks.
  [[nodiscard]] bool is_late() const {
    return work() > run_.tuning()[kMinTimedWork] && run_.out_of_time();
  }

  Breeder& breeder(unsigned worker) {
    return breeders_.get(worker, problem_, breeding_, limits_, run_.context());
  }
  void release_memory() { breeders_.clear(); }
  /// The work of all tasks so far.
  [[nodiscard]] double work() const { return static_cast<double>(work_); }

 private:
  const Problem& problem_;
  const Breeding& breeding_;
  const Limits& limits_;
  Run& run_;
  PerWorker<Breeder> breeders_{run_.scheduler()};
  std::uint64_t calls_ = 0;
  std::uint64_t work_ = 0;
};

}  // namespace mocd::memetic
