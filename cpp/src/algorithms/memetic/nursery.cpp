#include "mocd/algorithms/memetic/nursery.hpp"

#include <algorithm>
#include <cmath>

namespace mocd::memetic {

std::vector<Nursery::Brood> Nursery::produce(std::size_t stream, std::size_t task_count,
                                             const Task& task) {
  std::vector<Brood> broods(task_count);
  run_.for_each_own(task_count, [&](std::size_t index, unsigned worker) {
    Random random(run_.seed(), stream, index);
    const std::uint64_t before = breeder(worker).effort().spent();
    task(index, breeder(worker), random, broods[index]);
    broods[index].effort = breeder(worker).effort().spent() - before;
  });
  run_.share(
      task_count,
      [&](std::size_t index, Writer& writer) {
        writer(broods[index].effort);
        write_individuals(broods[index].children, writer);
        write_individuals(broods[index].witnesses, writer);
      },
      [&](std::size_t index, Reader& reader) {
        reader(broods[index].effort);
        broods[index].children = read_individuals(reader);
        broods[index].witnesses = read_individuals(reader);
      });
  for (const Brood& brood : broods) {
    effort_ += brood.effort;
    founders_effort_ += stream == kFoundersStream ? brood.effort : 0;
  }
  return broods;
}

double Nursery::budget() const {
  // With it, the front is no worse than converged Leiden at about 95 % of resolutions; with 3 at
  // 92 %, and with 1.2 at 77 %.
  constexpr double kTimesFounders = 4.8;
  constexpr double kLeastEffort = 5e7;
  const auto pass = static_cast<double>(Effort::of_pass(problem_));
  const double times = kTimesFounders * std::min(1.0, std::sqrt(kLargePass / pass));
  return std::max(kLeastEffort, static_cast<double>(founders_effort_) * (1 + times));
}

std::vector<IndividualPtr> children_of(const std::vector<Nursery::Brood>& broods) {
  std::vector<IndividualPtr> all;
  for (const Nursery::Brood& brood : broods) {
    all.insert(all.end(), brood.children.begin(), brood.children.end());
  }
  return all;
}

}  // namespace mocd::memetic
