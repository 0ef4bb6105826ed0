#include "mocd/algorithms/hpmocd_memetic.hpp"

#include <utility>
#include <vector>

#include "mocd/algorithms/memetic/founders.hpp"
#include "mocd/algorithms/memetic/gap_filling.hpp"
#include "mocd/algorithms/memetic/ladder.hpp"
#include "mocd/leiden/locality.hpp"

namespace mocd {
namespace memetic {
namespace {

/// Each rung that is due has its children, by crossover and mutation.
void breed_generation(const Breeding& breeding, Ladder& ladder, Nursery& nursery, Archive& archive,
                      Run& run) {
  Random planning(run.seed(), run.generation(), Random::kNoChild);
  const std::vector<Mating> matings = ladder.plan(archive, breeding.parents, planning);
  const auto breed = [&](auto index, Breeder& breeder, Random& random, Nursery::Brood& brood) {
    if (run.generation() == 1 || !run.out_of_time()) {
      brood.children = breeder.breed(matings[index], random);
    }
  };
  archive.add(children_of(nursery.produce(run.generation(), matings.size(), breed)));
  ladder.review(archive);
}

Result finish(const Arrangement& searched, Archive archive, Heritage heritage, Nursery& nursery,
              Run& run) {
  nursery.release_memory();  // the front is about to need the room
  run.workers().release_scratch();
  Random random(run.seed(), 0, Random::kNoChild);
  const auto breeder_of = [&](unsigned worker) -> Breeder& { return nursery.breeder(worker); };
  std::vector<IndividualPtr> candidates =
      joined({with_gaps_filled(searched.problem, archive, breeder_of, random, run.workers()),
              heritage.given, heritage.witnesses.members()});
  FrontRule rule;
  rule.witness_count = heritage.witnesses.members().size();
  for (const IndividualPtr& candidate : candidates) {
    rule.intras.push_back(candidate->terms.intra);
  }
  archive = heritage.witnesses = Archive(0);
  const auto unpack = [&](std::size_t index, Labels& labels) {
    std::exchange(candidates[index], nullptr)->labels.unpack(labels);
  };
  return finish_run(searched, run, candidates.size(), unpack, rule);
}

Result search(const Arrangement& searched, const Breeding& breeding, const Wishes& wishes,
              Run& run) {
  Nursery nursery(searched.problem, breeding, wishes.limits, run);
  Archive archive(breeding.population);
  Heritage heritage = add_founders(searched, wishes, nursery, archive);
  nursery.release_memory();  // matings need less than founders
  Ladder ladder(Span(searched), archive, wishes.resolution);
  while (!run.stopped()) {
    breed_generation(breeding, ladder, nursery, archive, run);
    run.finish_generation(archive.best_at(1)->terms.quality(), archive.members().size());
    if (run.open_ended() && ladder.stalled()) {
      run.stop(StopReason::kStalled);
    }
    if (run.open_ended() && nursery.has_spent_budget()) {
      run.stop(StopReason::kEffort);
    }
  }
  return finish(searched, std::move(archive), std::move(heritage), nursery, run);
}

}  // namespace
}  // namespace memetic

Result hpmocd_memetic(const Problem& problem, const Breeding& breeding, const Wishes& wishes,
                      const RunOptions& options) {
  breeding.check();
  wishes.check();
  Run run(options);
  const Arrangement searched = arrange(problem, run.workers());
  wishes.limits.check(searched.problem);
  if (searched.problem.neighbours.empty()) {
    return singletons_result(problem);
  }
  return memetic::search(searched, breeding, wishes, run);
}

}  // namespace mocd
