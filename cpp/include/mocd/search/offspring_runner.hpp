#pragma once

// Runs the tasks that make partitions, on all threads and MPI ranks (processes), and adds up their
// work.
//
// A task, such as a mating, gets the `Breeder` of whichever thread runs it, and a random stream
// that depends only on the seed, on how many calls came before, and on the task's number. Results
// come back in the order of the tasks. So no result depends on the schedule.

#include <cstddef>
#include <cstdint>
#include <numeric>
#include <vector>

#include "mocd/parallel/run.hpp"
#include "mocd/search/breeder.hpp"

namespace mocd::memetic {

/// A time limit does not cut the search short before it has done this much work, which takes
/// under a tenth of a second. So a small graph always gets a whole front.
inline const Tunable<double> kMinTimedWork{"min_timed_work", 1e7};

class OffspringRunner {
 public:
  OffspringRunner(const Problem& problem, const Breeding& breeding, const Limits& limits, Run& run)
      : problem_(problem), breeding_(breeding), limits_(limits), run_(run) {}

  /// Runs `task(index, breeder, random)`, which returns one child or a list of them. Returns all
  /// children that are not null, on every rank.
  template <class Task>
  Individuals produce(std::size_t task_count, const Task& task) {
    std::vector<Individuals> children(task_count);
    work_of_.resize(task_count);
    ++calls_;
    run_.for_each_on_rank(task_count, [&](std::size_t index, unsigned worker) {
      Random random(run_.seed(), calls_, index);
      const std::uint64_t before = breeder(worker).effort().spent();
      children[index] = Individuals{task(index, breeder(worker), random)};
      work_of_[index] = breeder(worker).effort().spent() - before;
    });
    run_.all_gather(task_count,
                    [&](auto index, auto& message) { message(children[index], work_of_[index]); });
    work_ = std::accumulate(work_of_.begin(), work_of_.end(), work_);
    return joined(children);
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
  /// The work of one task of the last call.
  [[nodiscard]] double work_of(std::size_t task) const {
    return static_cast<double>(work_of_[task]);
  }

 private:
  const Problem& problem_;
  const Breeding& breeding_;
  const Limits& limits_;
  Run& run_;
  PerWorker<Breeder> breeders_{run_.scheduler()};
  std::uint64_t calls_ = 0;
  std::uint64_t work_ = 0;
  std::vector<std::uint64_t> work_of_;
};

}  // namespace mocd::memetic
