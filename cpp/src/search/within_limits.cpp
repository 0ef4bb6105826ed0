#include "mocd/search/within_limits.hpp"

#include <algorithm>
#include <stdexcept>
#include <string>
#include <utility>

namespace mocd::memetic {
namespace {

/// Whether a number of communities is near enough to the limits for a repair to be worthwhile. That
/// of many communities is costly, and keeps little of the partition unless the count is near.
bool is_near(Node count, const Limits& limits, const Tuning& tuning) {
  const Node nearest = std::clamp(count, limits.min_count, limits.max_count);
  const auto [low, high] = std::minmax(count, nearest);
  return high / low < (nearest > static_cast<Node>(tuning[kLargeCount]) ? 4 : 64);
}

}  // namespace

void add_repaired(const Problem& problem, const Limits& limits, const std::vector<Target>& free,
                  OffspringRunner& runner, Run& run, Archive& archive) {
  const Tuning& tuning = run.tuning();
  const double most_work = last_repair_work(problem, tuning);
  const auto repair = [&](const Target& target, Breeder& breeder, Random& random) {
    Labels labels = target.incumbent->labels.unpacked();
    if (limits.max_size < Limits::kNone) {
      labels = singletons(problem.node_count());
      breeder.improve(labels, target.resolution, random);
    }
    return is_near(compact_labels(labels), limits, tuning)
               ? breeder.repair_and_score(std::move(labels), target.resolution,
                                          {kRepairRounds, most_work}, random)
               : nullptr;
  };
  // Where a hub rules the limits out, each repair fails only after much work.
  const double work_at_start = runner.work();
  const auto gives_up = [&] {
    return archive.members().empty()
               ? runner.work() - work_at_start > 2 * most_work || run.context().is_overdue()
               : runner.is_late();
  };
  const std::size_t at_once =
      Effort::is_large(problem, tuning) ? 1 : tuning[kMatingsAtOnce] / 2 + 1;
  for (std::size_t first = 0; first < free.size(); first += at_once) {
    archive.add(runner.produce_one_each(std::min(at_once, free.size() - first),
                                        [&](auto index, auto& breeder, auto& random) {
                                          return repair(free[first + index], breeder, random);
                                        }));
    if (run.on_any_rank(gives_up())) {
      break;
    }
  }

  // The last attempts start from singletons, and get far more rounds.
  constexpr int kLastAttempts = 4;
  const auto attempt = [&](auto /*index*/, Breeder& breeder, Random& random) {
    return breeder.effort().is_overdue()
               ? nullptr
               : breeder.repair_and_score(singletons(problem.node_count()), 1,
                                          {kLastRepairRounds, most_work}, random);
  };
  archive.add(runner.produce_one_each(archive.members().empty() ? kLastAttempts : 0, attempt));
  if (archive.members().empty()) {
    const std::string when = run.context().is_overdue() ? "before time_limit passed, " : "";
    throw std::invalid_argument(
        when +
        "found no partition into connected communities within the limits of n_communities, "
        "min_size and max_size; the graph's shape may allow none, as when a hub has more leaves "
        "than fit in its community. Widen the limits, or pass such a partition as initial");
  }
}

}  // namespace mocd::memetic
