#pragma once

// What the default search does with the caller's initial partitions.
//
// Each is a candidate for the front as it is. Beyond that, there are two cases.
//
//   - A few partitions each get one Leiden pass, at the resolution that the caller gives for it.
//   - Partitions that cover the whole front, as an earlier front does, can replace the sweeps. That
//     is a *warm start*. For each step of the resolution range, the best of them gets local moving
//     alone, which takes a fraction of the work of a sweep's step. If the result is then about as
//     good as the first partition, which was found from singletons, the front counts as recent. The
//     sweeps are left out, and the budget is lowered.

#include <algorithm>
#include <utility>

#include "mocd/base/tuning.hpp"
#include "mocd/search/initial_population.hpp"

namespace mocd::memetic {

/// Initial partitions cover the front if no two neighbours among them differ by more in f1.
inline const Tunable<double> kMaxWarmGap{"max_warm_gap", 0.2};
/// They count as recent if local moving brings their Q this close to the first partition's.
inline const Tunable<double> kMaxWarmLoss{"max_warm_loss", 0.005};

/// Whether the given partitions' values of f1 leave no wide gap, from that of one community to that
/// of singletons.
inline bool cover_the_front(const Problem& problem, const Individuals& given,
                            const Tuning& tuning) {
  std::vector<double> cuts{problem.intra(singletons(problem.node_count()))};
  if (!problem.is_signed()) {
    cuts.push_back(0);
  }
  for (const IndividualPtr& individual : given) {
    cuts.push_back(individual->terms.intra);
  }
  std::sort(cuts.begin(), cuts.end());
  const auto is_wide = [&](double low, double high) { return high - low > tuning[kMaxWarmGap]; };
  return static_cast<double>(given.size()) * tuning[kMaxWarmGap] >= 1 &&
         std::adjacent_find(cuts.begin(), cuts.end(), is_wide) == cuts.end();
}

/// Each partition that is the best at some steps, with the resolution of the middle one of those.
inline std::vector<Target> best_at_steps(const Archive& given, const ResolutionRange& range) {
  std::vector<Target> targets;
  for (int first = range.finest(), last = first; first >= range.coarsest(); first = last) {
    const IndividualPtr& best = given.best_at(resolution_of_step(first));
    while (last >= range.coarsest() && given.best_at(resolution_of_step(last)) == best) {
      --last;
    }
    targets.push_back({resolution_of_step((first + last + 1) / 2), best});
  }
  return targets;
}

inline bool try_warm_start(const ResolutionRange& range, double resolution, OffspringRunner& runner,
                           SearchState& state) {
  Archive given(0);
  given.add(state.given);
  std::vector<Target> targets = best_at_steps(given, range);
  targets.push_back({resolution, given.best_at(resolution)});
  const Individuals polished = runner.produce_one_each(
      OffspringRunner::kGivenStream, targets.size(),
      [&](auto index, Breeder& breeder, Random& random) {
        return breeder.effort().seconds_left() > 0 ? breeder.polish(targets[index], random)
                                                   : nullptr;
      });
  given.add(polished);
  const auto quality_of = [&](const Archive& one) {
    return one.best_at(resolution)->terms.quality(resolution);
  };
  const bool is_recent =
      quality_of(given) >= quality_of(state.archive) - runner.tuning()[kMaxWarmLoss];
  state.archive.add(polished);
  return is_recent;
}

/// Adds the caller's partitions, and returns whether it is a warm start. The archive holds the
/// first partition, if there is one.
inline bool add_given(const Arrangement& searched, const ResolutionRange& range,
                      const SearchRequest& request, OffspringRunner& runner, SearchState& state) {
  if (request.initial.empty()) {
    return false;
  }
  const auto score = [&](auto index, Breeder& breeder, Random& /*random*/) {
    return breeder.score_if_feasible(searched.from_callers_order(request.initial[index]));
  };
  const std::size_t count = request.initial.size();
  state.given = runner.produce_one_each(OffspringRunner::kGivenStream, count, score);

  const auto improve = [&](auto index, Breeder& breeder, Random& random) {
    const double resolution = request.resolution_of_initial(index);
    Labels labels = searched.from_callers_order(request.initial[index]);
    breeder.improve(labels, resolution, random);
    return breeder.repair_and_score(std::move(labels), resolution, {runner.tuning()[kRepairRounds]},
                                    random);
  };
  bool is_warm = false;
  if (!request.limits.any() && !state.archive.members().empty() &&
      cover_the_front(searched.problem, state.given, runner.tuning())) {
    is_warm = try_warm_start(range, request.main_resolution(), runner, state);
  } else {
    state.archive.add(runner.produce_one_each(OffspringRunner::kGivenStream, count, improve));
  }
  state.archive.add(state.given);
  return is_warm;
}

}  // namespace mocd::memetic
