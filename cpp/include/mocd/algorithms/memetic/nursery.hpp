#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>
#include <vector>

#include "mocd/algorithms/memetic/breeder.hpp"
#include "mocd/runtime/run.hpp"

namespace mocd::memetic {

/// Runs the tasks that make partitions on all threads and ranks, and counts their work.
class Nursery {
 public:
  struct Brood {
    std::vector<IndividualPtr> children;
    /// Partitions that heed no limit, and are not for the front.
    std::vector<IndividualPtr> witnesses;
    std::uint64_t effort = 0;
  };
  using Task = std::function<void(std::size_t index, Breeder&, Random&, Brood&)>;

  Nursery(const Problem& problem, const Breeding& breeding, const Limits& limits, Run& run)
      : problem_(problem),
        breeding_(breeding),
        limits_(limits),
        run_(run),
        breeders_(run.workers()) {}

  /// Returns each task's brood, on every rank. `stream` tells this call's random numbers apart.
  std::vector<Brood> produce(std::size_t stream, std::size_t task_count, const Task& task);

  Breeder& breeder(unsigned worker) {
    return breeders_.get(worker, problem_, breeding_, limits_, run_.workers());
  }
  void release_memory() { breeders_.clear(); }

  /// The default effort: a multiple of the founders', which shows how hard the graph is. It is more
  /// where a pass costs nothing, and less where each takes long.
  [[nodiscard]] double budget() const;
  [[nodiscard]] bool has_spent_budget() const { return static_cast<double>(effort_) >= budget(); }

  static constexpr std::size_t kFoundersStream = 0;
  /// The effort of a pass from which a graph counts as large.
  static constexpr double kLargePass = 1e6;

 private:
  const Problem& problem_;
  const Breeding& breeding_;
  const Limits& limits_;
  Run& run_;
  PerWorker<Breeder> breeders_;
  std::uint64_t effort_ = 0;
  std::uint64_t founders_effort_ = 0;
};

std::vector<IndividualPtr> children_of(const std::vector<Nursery::Brood>& broods);

}  // namespace mocd::memetic
