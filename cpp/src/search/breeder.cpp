// The steps of a mating, in the order in which the header describes them.

#include "mocd/search/breeder.hpp"

#include <utility>

#include "mocd/graph/labels.hpp"

namespace mocd::memetic {

Individuals Breeder::breed(const Mating& mating, Random& random) {
  Individuals children;
  Individuals parents = mating.parents;
  if (mating.thorough) {
    parents.push_back(find_from_singletons(mating.targets.back().resolution, random));
    children.push_back(limits_.need_repair() ? nullptr : parents.back());
  }
  // Groups that hold together at the finest target also do so at the coarser ones.
  crossover_.coarsen(parents, mating.targets.front().resolution, random);
  for (const Target& target : mating.targets) {
    Labels child = limits_.need_repair() && random.chance(tuning_[kConstrainedChildShare])
                       ? vary_within_limits(target, mating.parents, random)
                       : cross_and_mutate(target, mating.thorough, random);
    children.push_back(finish_child(std::move(child), target, mating.thorough, random));
  }
  if (mating.coarse_side) {
    // A blend often beats its two parents only once the nodes at its new borders have moved.
    const double resolution = crossing_resolution(*mating.coarse_side, *mating.fine_side);
    Labels child = crossover_.blend(*mating.coarse_side, *mating.fine_side, random);
    coarsening_.uncoarsen(capped(resolution), tuning_[kBlendLevels], random, child);
    children.push_back(score_if_feasible(std::move(child)));
  }
  return children;
}

Labels Breeder::cross_and_mutate(const Target& target, bool thorough, Random& random) {
  Labels child = crossover_.at_top(*target.incumbent);
  // Mutation moves nodes on every level, except on the top if crossover has just searched it.
  std::size_t mutated_levels = coarsening_.height() + 1;
  if (random.chance(breeding_.crossover_rate) && (thorough || crossover_.top_is_small())) {
    crossover_.search_top(capped(target.resolution), random, child);
    --mutated_levels;
  }
  const Annealing annealing{tuning_[kMutationTemperature], tuning_[kMutationAnnealedRounds]};
  coarsening_.uncoarsen(capped(target.resolution, annealing),
                        random.chance(breeding_.mutation_rate) ? mutated_levels : 0, random, child);
  return child;
}

/// The alternative to crossover and mutation under limits. With a limit on the number of
/// communities, it regroups the parents' cells into that number. Otherwise, or if that
/// fails, it makes an annealed pass from the incumbent in which every move keeps the limits.
Labels Breeder::vary_within_limits(const Target& target, Individuals parents, Random& random) {
  const Annealing annealing{tuning_[kConstrainedTemperature], tuning_[kConstrainedAnnealedRounds]};
  const MoveSettings constrained{target.resolution, annealing, limits_};
  Labels child;
  if (limits_.bound_counts() &&
      target.incumbent->community_count <= static_cast<Node>(tuning_[kLargeCount])) {
    parents.push_back(find_from_singletons(target.resolution, random));
    find_cells(parents, child);
    if (regroup(problem_, split_into_components(problem_, child), constrained, leiden_, effort_,
                random, child)) {
      return child;
    }
  }
  target.incumbent->labels.unpack(child);
  leiden_.pass(problem_, constrained, random, child);
  return child;
}

IndividualPtr Breeder::finish_child(Labels child, const Target& target, bool thorough,
                                    Random& random) {
  if (!bring_within_limits(child, target.resolution, {tuning_[kRepairRounds]}, random)) {
    return nullptr;
  }
  // The choice by regions keeps the sizes of communities, but would change their number.
  if ((thorough || limits_.any()) && !limits_.bound_counts()) {
    effort_.step("choice by regions", [&] {
      choose_regions_(problem_, target.resolution, target.incumbent->labels.unpacked(), child);
      effort_.count_scan(problem_);
    });
  }
  return score_if_feasible(std::move(child));
}

IndividualPtr Breeder::find_from_singletons(double resolution, Random& random) {
  Labels labels = singletons(problem_.node_count());
  improve(labels, resolution, random);
  return score(std::move(labels));
}

IndividualPtr Breeder::polish(const Target& target, Random& random) {
  Labels labels = target.incumbent->labels.unpacked();
  coarsening_.start_from(problem_);
  coarsening_.uncoarsen(capped(target.resolution), 1, random, labels);
  return score_if_feasible(std::move(labels));
}

IndividualPtr Breeder::score(Labels labels, bool is_connected) {
  return effort_.step("scoring", [&] {
    return make_individual(problem_, labels, effort_.scheduler(), is_connected);
  });
}

IndividualPtr Breeder::score_if_feasible(Labels labels) {
  return is_constrained() ? connect_and_score(std::move(labels)) : score(std::move(labels));
}

IndividualPtr Breeder::connect_and_score(Labels labels) {
  const Node count = problem_.connect(labels, effort_.helpers());
  const bool is_feasible = !is_constrained() || limits_.hold(problem_, labels, count);
  return is_feasible ? score(std::move(labels), true) : nullptr;
}

IndividualPtr Breeder::repair_and_score(Labels labels, double resolution, RepairBudget budget,
                                        Random& random) {
  return bring_within_limits(labels, resolution, budget, random)
             ? score_if_feasible(std::move(labels))
             : nullptr;
}

/// Repairs the partition, and then recovers quality by a pass that keeps the limits.
bool Breeder::bring_within_limits(Labels& labels, double resolution, RepairBudget budget,
                                  Random& random) {
  if (!limits_.any()) {
    return true;
  }
  if (!repair(problem_, limits_, resolution, budget, random, effort_, labels)) {
    return false;
  }
  // The pass keeps sizes and counts, but it may disconnect a community, which needs repair again.
  Labels improved(labels);
  const Annealing annealing{tuning_[kRepairTemperature], tuning_[kRepairAnnealedRounds]};
  leiden_.pass(problem_, {resolution, annealing, limits_}, random, improved);
  if (repair(problem_, limits_, resolution, {1}, random, effort_, improved)) {
    labels = std::move(improved);
  }
  return true;
}

}  // namespace mocd::memetic
