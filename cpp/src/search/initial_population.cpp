// The first partition, the sweeps, and the last attempt to meet the limits. The header
// describes the method.

#include "mocd/search/initial_population.hpp"

#include <algorithm>
#include <stdexcept>
#include <string>
#include <utility>

#include "mocd/search/given_partitions.hpp"
#include "mocd/search/pace.hpp"

namespace mocd::memetic {
namespace {

/// Whether a number of communities is too far from the limits for a repair to be worthwhile.
bool is_far_from_limits(Node count, const Limits& limits, const Tuning& tuning) {
  const Node nearest = std::clamp(count, limits.min_count, limits.max_count);
  const auto [low, high] = std::minmax(count, nearest);
  return high > tuning[kMaxRepairFactor] * low && nearest > static_cast<Node>(tuning[kLargeCount]);
}

/// One sweep. It ends early once it has `fewest` communities, which is the coarsest possible, once
/// it has spent its budget for repairs in vain, or at the time limit.
void run_sweep(const Problem& problem, const ResolutionRange& range, const Limits& limits,
               int number, Node fewest, Breeder& breeder, Random& random, Offspring& offspring) {
  const Tuning& tuning = breeder.effort().tuning();
  const auto scan = static_cast<double>(Effort::of_scan(problem));
  RepairBudget budget{tuning[kRepairRounds], std::max(tuning[kMaxFailedScans] * scan,
                                                      tuning[kMinBudget] / tuning[kSweeps])};
  bool repaired_any = false;
  const auto repair_and_add = [&](Labels labels, double resolution) {
    const std::uint64_t before = breeder.effort().spent();
    offspring.children.push_back(
        breeder.repair_and_score(std::move(labels), resolution, budget, random));
    const std::uint64_t work = breeder.effort().spent() - before;
    repaired_any |= offspring.children.back() != nullptr;
    if (!offspring.children.back() && work > cutting_work(problem, breeder.effort())) {
      budget.work -= breeder.effort().is_overdue() ? budget.work : static_cast<double>(work);
    }
  };

  if (!limits.any() && range.is_large() && breeder.effort().seconds_left() <= 0) {
    return;  // the first partition is all that there was time for
  }
  Sweep sweep = breeder.start_sweep(range, fewest);
  Pace pace(problem, range, breeder.effort());
  // The sweep itself keeps `max_size`, so a second one is needed for the unconstrained partitions.
  Labels uncapped = limits.max_size < Limits::kNone ? singletons(problem.node_count()) : Labels();
  Buffer<Node> scratch;
  for (int step = pace.first_step(number, !limits.any()); step >= range.coarsest();) {
    const double resolution = resolution_of_step(step);
    Labels labels = sweep.next(resolution, random);
    const Node count = compact_labels(labels, scratch, breeder.effort().helpers());
    if (!uncapped.empty()) {
      breeder.improve_without_limits(uncapped, resolution, random);
    }
    if (limits.any()) {
      offspring.unconstrained.push_back(
          breeder.score(Labels(uncapped.empty() ? labels : uncapped)));
    }
    // Later partitions only have fewer communities, so with too few already, none will be nearer.
    const bool last_chance = !repaired_any && count < limits.min_count;
    if (count / tuning[kMaxMergeFactor] <= limits.max_count &&
        (last_chance || !is_far_from_limits(count, limits, tuning))) {
      repair_and_add(std::move(labels), resolution);
    }
    const int stride = pace.stride_after(step, sweep, repaired_any);
    if (count <= fewest || (budget.work <= 0 && !repaired_any) || stride == 0) {
      break;
    }
    step -= stride;
  }
}

/// Adds singletons and the connected components. Returns the fewest communities that can be best.
Node add_extremes(const Problem& problem, const Limits& limits, OffspringRunner& runner,
                  SearchState& state) {
  Labels components(problem.node_count());
  const Node component_count = problem.connect(components, runner.breeder(0).effort().helpers());
  problem.separate_fixed(components);
  Breeder& own = runner.breeder(0);
  if (limits.any()) {
    state.unconstrained.add(
        {own.score(singletons(problem.node_count())), own.score(Labels(components))});
  }
  state.archive.add({own.score_if_feasible(singletons(problem.node_count())),
                     own.score_if_feasible(std::move(components))});
  return problem.is_unsigned_and_free() ? component_count : 1;
}

void add_sweeps(const Problem& problem, const ResolutionRange& range, const Limits& limits,
                Node fewest, OffspringRunner& runner, SearchState& state) {
  const auto sweep = [&](auto index, Breeder& breeder, Random& random, Offspring& offspring) {
    run_sweep(problem, range, limits, static_cast<int>(index), fewest, breeder, random, offspring);
  };
  const auto sweeps =
      runner.produce(OffspringRunner::kSweepStream, sweep_count(problem, runner.tuning()), sweep);
  state.archive.add(children_of(sweeps));
  for (const Offspring& offspring : sweeps) {
    state.unconstrained.add(offspring.unconstrained);
  }
}

/// Repairs singletons, with far more rounds than a partition of a sweep gets.
void try_longer(const Problem& problem, OffspringRunner& runner, Archive& archive) {
  constexpr double kScansPerRound = 4;  // about the work of one round of repair
  const Tuning& tuning = runner.tuning();
  const double scans = runner.budget() / static_cast<double>(Effort::of_scan(problem));
  const int rounds = static_cast<int>(
      std::min<double>(scans / kScansPerRound / tuning[kSweeps], tuning[kLastRepairRounds]));
  const RepairBudget budget{rounds, last_repair_work(problem, tuning)};
  const auto attempt = [&](auto /*index*/, Breeder& breeder, Random& random) {
    return breeder.effort().is_overdue()
               ? nullptr
               : breeder.repair_and_score(singletons(problem.node_count()), 1, budget, random);
  };
  archive.add(
      runner.produce_one_each(OffspringRunner::kLastAttemptStream, tuning[kSweeps], attempt));
}

}  // namespace

void add_first_partition(const Problem& problem, const SearchRequest& request, Labels communities,
                         OffspringRunner& runner, Archive& archive) {
  const double resolution = request.main_resolution();
  const auto find = [&](auto /*index*/, Breeder& breeder, Random& random) {
    if (communities.empty() || resolution != 1) {
      assign_singletons(communities, problem.node_count(), breeder.effort().helpers());
      breeder.improve(communities, resolution, random);
    }
    breeder.improve(communities, resolution, random);
    return breeder.score_if_feasible(std::move(communities));
  };
  if (!request.limits.any()) {
    archive.add(runner.produce_one_each(OffspringRunner::kFirstPartitionStream, 1, find));
  }
}

void add_initial_population(const Arrangement& searched, const ResolutionRange& range,
                            const SearchRequest& request, OffspringRunner& runner,
                            SearchState& state) {
  const bool is_warm = add_given(searched, range, request, runner, state);
  const Node fewest = add_extremes(searched.problem, request.limits, runner, state);
  if (is_warm) {
    runner.note_warm_start();
  } else {
    add_sweeps(searched.problem, range, request.limits, fewest, runner, state);
  }
  const Effort& effort = runner.breeder(0).effort();
  if (state.archive.members().empty()) {
    try_longer(searched.problem, runner, state.archive);
  }
  if (state.archive.members().empty()) {
    const std::string when = effort.is_overdue() ? "before time_limit passed, " : "";
    throw std::invalid_argument(
        when +
        "found no partition into connected communities within the limits of n_communities, "
        "min_size and max_size; the graph's shape may allow none, as when a hub has more leaves "
        "than fit in its community. Widen the limits, or pass such a partition as initial");
  }
}

}  // namespace mocd::memetic
