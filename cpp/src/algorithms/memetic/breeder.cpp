#include "mocd/algorithms/memetic/breeder.hpp"

#include <algorithm>
#include <utility>

#include "mocd/repair/regroup.hpp"
#include "mocd/repair/repair.hpp"

namespace mocd::memetic {
namespace {

// The less a step has to lose, the hotter it runs.
constexpr double kCrossoverHeat = 0.45;
constexpr double kFounderHeat = 0.3;
constexpr double kMutationHeat = 0.15;

/// A child behind its parent gets more passes while so many at its pace would close the gap.
constexpr int kPassesToCatchUp = 3;

IndividualPtr make_individual(const Labels& labels, const Terms& terms) {
  auto individual = std::make_shared<Individual>();
  individual->community_count = *std::max_element(labels.begin(), labels.end()) + 1;
  individual->labels.assign(labels.data(), labels.size(), individual->community_count);
  individual->terms = terms;
  return individual;
}

}  // namespace

Aim Breeder::free_aim(double resolution, double heat) const {
  Aim aim{resolution, heat};
  aim.limits.max_size = limits_.max_size;
  return aim;
}

IndividualPtr Breeder::score(Labels labels) {
  const Node count = compact_labels(labels, scratch_);
  return make_individual(labels, problem_.terms(labels, count));
}

IndividualPtr Breeder::adopt(Labels labels) {
  if (limits_.any() || !problem_.pins.empty()) {
    const Node count = problem_.connect(labels);
    if (!limits_.hold(problem_, labels, count)) {
      return nullptr;
    }
  }
  return score(std::move(labels));
}

IndividualPtr Breeder::adopt_repaired(Labels labels, double resolution, int tries, Random& random) {
  return bring_within_limits(labels, resolution, tries, random) ? adopt(std::move(labels))
                                                                : nullptr;
}

bool Breeder::bring_within_limits(Labels& labels, double resolution, int tries, Random& random) {
  if (!limits_.any()) {
    return true;
  }
  if (!repair(problem_, limits_, resolution, tries, random, effort_, labels)) {
    return false;
  }
  // The pass keeps sizes and counts, but may leave a community in pieces.
  Labels improved(labels);
  leiden_.pass(problem_, {resolution, kMutationHeat, limits_}, random, improved);
  if (repair(problem_, limits_, resolution, 1, random, effort_, improved)) {
    labels = std::move(improved);
  }
  return true;
}

void Breeder::improve(Labels& labels, double resolution, bool anneal, Random& random) {
  leiden_.pass(problem_, free_aim(resolution, anneal ? kFounderHeat : 0), random, labels);
}

void Breeder::improve_freely(Labels& labels, double resolution, Random& random) {
  leiden_.pass(problem_, {resolution}, random, labels);
}

void Breeder::merge(Labels& labels, double resolution, Random& random) {
  leiden_.pass_over_groups(problem_, compact_labels(labels, scratch_),
                           free_aim(resolution, kCrossoverHeat), random, labels);
}

IndividualPtr Breeder::breed(const Mating& mating, Random& random) {
  const Individual& best = *mating.parents.front();
  best.labels.unpack(parent_);
  child_.copy_from(parent_);
  // Repair can undo more than a free search gains, so half of the children keep to the limits.
  if (limits_.need_repair() && random.chance(0.5)) {
    vary_within_limits(mating, random);
  } else {
    vary_freely(mating, random);
  }
  if (!bring_within_limits(child_, mating.resolution, kUsualTries, random)) {
    return nullptr;
  }
  if (limits_.bound_counts()) {
    return adopt(Labels(child_));  // a choice by regions would change the count
  }
  const Terms change = choose_regions_(problem_, mating.resolution, parent_, child_);
  effort_.count_pass(problem_);
  return make_individual(child_,
                         {best.terms.intra + change.intra, best.terms.inter + change.inter});
}

void Breeder::vary_freely(const Mating& mating, Random& random) {
  if (random.chance(breeding_.crossover_rate)) {
    cross(mating, random);
  }
  if (random.chance(breeding_.mutation_rate)) {
    mutate(mating, random);
  }
}

void Breeder::vary_within_limits(const Mating& mating, Random& random) {
  const Aim aim{mating.resolution, kCrossoverHeat, limits_};
  if (!limits_.bound_counts() || !regroup(problem_, find_groups(mating, true, random), aim, leiden_,
                                          effort_, random, child_)) {
    child_.copy_from(parent_);
    leiden_.pass(problem_, aim, random, child_);
  }
}

void Breeder::cross(const Mating& mating, Random& random) {
  const Aim aim = free_aim(mating.resolution, kCrossoverHeat);
  const Individual& coarsest = **std::max_element(
      mating.parents.begin(), mating.parents.end(),
      [](const auto& left, const auto& right) { return left->terms.inter < right->terms.inter; });
  // Where communities double in size between two rungs, the front jumps from one kind of partition
  // to another, and this rung may hold the wrong kind. No mix of the two would show that.
  if (coarsest.terms.inter > 2 * mating.parents.front()->terms.inter && random.chance(0.5)) {
    coarsest.labels.unpack(child_);
    leiden_.pass(problem_, aim, random, child_);
    return;
  }

  leiden_.pass_over_groups(problem_, find_groups(mating, mating.outsider, random), aim, random,
                           child_);
}

Node Breeder::find_groups(const Mating& mating, bool outsider, Random& random) {
  for (const IndividualPtr& parent : mating.parents) {
    parent->labels.unpack(child_);
    crossover_.add_parent(child_);
  }
  if (outsider) {
    assign_singletons(child_, problem_.node_count());
    improve(child_, mating.resolution, false, random);
    crossover_.add_parent(child_);
  }
  effort_.count_pass(problem_);
  const Node count = crossover_.find_groups(problem_, child_);
  // Two hashes may collide.
  return problem_.part_pins(child_) ? compact_labels(child_, scratch_) : count;
}

void Breeder::mutate(const Mating& mating, Random& random) {
  const Aim aim = free_aim(mating.resolution, kMutationHeat);
  double gain = leiden_.pass(problem_, aim, random, child_);
  const Terms terms = problem_.terms(child_, compact_labels(child_, scratch_));
  double behind =
      mating.parents.front()->terms.quality(aim.resolution) - terms.quality(aim.resolution);
  for (int left = kPassesToCatchUp; left > 0 && behind > 0 && behind < kPassesToCatchUp * gain;
       --left) {
    gain = leiden_.pass(problem_, aim, random, child_);
    behind -= gain;
  }
}

}  // namespace mocd::memetic
