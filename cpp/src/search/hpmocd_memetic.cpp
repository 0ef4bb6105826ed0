// The main loop of the default search. The header has the outline of the method.

#include "mocd/search/hpmocd_memetic.hpp"

#include <cstddef>
#include <limits>
#include <optional>
#include <utility>
#include <vector>

#include "mocd/leiden/arrangement.hpp"
#include "mocd/limits/feasibility.hpp"
#include "mocd/limits/guests.hpp"
#include "mocd/search/gap_filling.hpp"
#include "mocd/search/initial_population.hpp"
#include "mocd/search/isolated_nodes.hpp"
#include "mocd/search/pace.hpp"
#include "mocd/search/resolution_schedule.hpp"

namespace mocd {
namespace memetic {
namespace {

void breed_generation(const Breeding& breeding, ResolutionSchedule& schedule,
                      OffspringRunner& runner, Archive& archive, Run& run) {
  Random planning(run.seed(), run.generation(), Random::kNoChild);
  // The first generation keeps to the budget in any case, so that `generations=1` is never slower
  // than the default.
  const std::size_t most = run.open_ended() || run.generation() == 1
                               ? runner.affordable_matings()
                               : std::numeric_limits<std::size_t>::max();
  const std::vector<Mating> matings = schedule.plan(archive, breeding.parents, planning, most);
  const bool heeds_time = run.generation() > 1 || runner.work() > run.tuning()[kMinTimedWork];
  const auto breed = [&](auto index, Breeder& breeder, Random& random, Offspring& offspring) {
    if (!heeds_time || !run.out_of_time()) {
      offspring.children = breeder.breed(matings[index], random);
    }
  };
  archive.add(children_of(runner.produce(run.generation(), matings.size(), breed)));
  schedule.review(archive);
}

void breed_until_stopped(const Breeding& breeding, ResolutionSchedule schedule,
                         OffspringRunner& runner, Archive& archive, Run& run) {
  while (!run.stopped()) {
    breed_generation(breeding, schedule, runner, archive, run);
    run.finish_generation(archive.best_at(1)->terms.quality(), archive.members().size());
    if (run.open_ended() && schedule.stalled()) {
      run.stop(stopped_by::kStalled);
    }
    if (run.open_ended() && runner.affordable_matings() == 0) {
      run.stop(stopped_by::kEffort);
    }
  }
}

/// Makes the front. The memory of the search is given back on the way, because the front needs it.
Result finish(const Arrangement& searched, SearchState state, OffspringRunner& runner, Run& run) {
  runner.release_memory();
  run.scheduler().release_scratch();
  run.limit_tasks(concurrent_tasks(Effort::of_scan(searched.problem), run.tuning()) *
                  run.tuning()[kConcurrentScoringFactor]);
  Random random(run.seed(), 0, Random::kNoChild);
  // On a large graph, filling the gaps and scoring what fills them could overrun a short time limit
  // by half. All ranks have the same reason to stop, so they decide alike.
  const bool is_hurried = run.stop_reason() == stopped_by::kTimeLimit &&
                          run.history().size() == 1 &&
                          Effort::is_large(searched.problem, run.tuning());
  FrontRule rule;
  Individuals candidates = run.context().phase("gap filling", [&] {
    const Archive& free =
        state.unconstrained.members().empty() ? state.archive : state.unconstrained;
    const FilledFront filled =
        is_hurried ? FilledFront{state.archive.members(), {}}
                   : with_gaps_filled(searched.problem, state.archive, *free.best_at(1), runner,
                                      random, run.scheduler());
    rule.spare_count = filled.spares.size();
    return joined({filled.members, state.fine_end, state.given, filled.spares,
                   state.unconstrained.members()});
  });
  rule.reference_count = state.unconstrained.members().size();
  rule.known = mapped(candidates, [](const IndividualPtr& one) {
    return Known{one->terms.intra, one->is_connected};
  });
  state = {Archive(0)};
  const auto unpack = [&](std::size_t index, Labels& labels) {
    std::exchange(candidates[index], nullptr)->labels.unpack(labels);
  };
  return finish_run(searched, run, candidates.size(), unpack, rule);
}

Result search(const Arrangement& searched, Labels communities, const Breeding& breeding,
              const SearchRequest& request, Run& run) {
  const Context context = run.context();
  const ResolutionRange range(searched, context.tuning);
  OffspringRunner runner(searched.problem, breeding, request.limits, run);
  SearchState state{Archive(breeding.population)};
  run.limit_tasks(concurrent_tasks(Effort::of_scan(searched.problem), context.tuning));
  if (range.needs_fresh_starts()) {
    runner.note_fresh_starts();
  }
  run.expect_work(runner.expected_work());
  context.phase("first partition", [&] {
    add_first_partition(searched.problem, request, std::move(communities), runner, state.archive);
  });
  context.phase("initial population",
                [&] { add_initial_population(searched, range, request, runner, state); });
  runner.release_memory();  // matings need less scratch space
  context.phase("matings", [&] {
    breed_until_stopped(breeding, {range, state.archive, request.resolution, context.tuning},
                        runner, state.archive, run);
  });
  if (range.has_fine_end() && !request.limits.any()) {
    state.fine_end =
        context.phase("gap filling", [&] { return fine_end(searched.problem, range, runner); });
  }
  return finish(searched, std::move(state), runner, run);
}

}  // namespace
}  // namespace memetic

std::size_t concurrent_tasks(std::uint64_t scan_work, const Tuning& tuning) {
  const double scan = std::max(static_cast<double>(scan_work), 1.0);
  return static_cast<std::size_t>(std::max(tuning[kMaxConcurrentScanWork] / scan, 1.0));
}

Result hpmocd_memetic(const Problem& problem, const Breeding& breeding,
                      const SearchRequest& request, const RunOptions& options) {
  breeding.check();
  request.check();
  const auto search = [&](const Problem& part, const SearchRequest& asked) {
    Run run(options, static_cast<bool>(part.split));
    run.expect_work(options.tuning[memetic::kExpectedSweepScans] *
                    static_cast<double>(Effort::of_scan(part)));
    Labels communities;
    const Arrangement searched = arrange(part, run.context(), kWindow, &communities);
    check_feasible(asked.limits, searched.problem);
    return searched.problem.arc_count() == 0
               ? singletons_result(part)
               : memetic::search(searched, std::move(communities), breeding, asked, run);
  };
  const std::optional<Problem> tied = with_guests_tied(problem, request.limits);
  const Problem& whole = tied ? *tied : problem;
  std::optional<Result> result = memetic::search_without_isolated(whole, request, options, search);
  return result ? std::move(*result) : search(whole, request);
}

}  // namespace mocd
