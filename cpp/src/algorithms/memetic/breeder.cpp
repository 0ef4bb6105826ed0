#include "mocd/algorithms/memetic/breeder.hpp"

#include <algorithm>
#include <utility>

#include "mocd/limits/regroup.hpp"
#include "mocd/limits/repair.hpp"
#include "mocd/objectives/modularity.hpp"
#include "mocd/partition/components.hpp"

namespace mocd::memetic {
namespace {

// The less a step has to lose, the hotter it runs.
constexpr double kCrossoverHeat = 0.45;
constexpr double kFounderHeat = 0.3;
constexpr double kMutationHeat = 0.15;

/// A child behind its parent gets more passes while so many at its pace would close the gap.
constexpr int kPassesToCatchUp = 3;

IndividualPtr make_individual(const Labels& labels, const Point& terms) {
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
  return make_individual(labels, modularity_terms(graph_, labels, count));
}

IndividualPtr Breeder::adopt(Labels labels) {
  if (limits_.any()) {
    const Node count = split_into_components(graph_, labels);
    if (!within_limits(graph_, limits_, labels, count)) {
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
  if (!repair(graph_, limits_, resolution, tries, random, effort_, labels)) {
    return false;
  }
  // The pass keeps sizes and counts, but may leave a community in pieces.
  Labels improved = labels;
  leiden_.pass(graph_, {resolution, kMutationHeat, limits_}, random, improved);
  if (repair(graph_, limits_, resolution, 1, random, effort_, improved)) {
    labels = std::move(improved);
  }
  return true;
}

void Breeder::descend(Labels& labels, double resolution, bool anneal, Random& random) {
  leiden_.pass(graph_, free_aim(resolution, anneal ? kFounderHeat : 0), random, labels);
}

void Breeder::descend_freely(Labels& labels, double resolution, Random& random) {
  leiden_.pass(graph_, {resolution}, random, labels);
}

void Breeder::merge(Labels& labels, double resolution, Random& random) {
  leiden_.pass_over_groups(graph_, compact_labels(labels, scratch_),
                           free_aim(resolution, kCrossoverHeat), random, labels);
}

IndividualPtr Breeder::breed(const Mating& mating, Random& random) {
  const Individual& best = *mating.parents.front();
  best.labels.unpack(parent_);
  child_ = parent_;
  // Repair can undo more than a free search gains, so half of the children keep to the limits.
  if (limits_.need_repair() && random.chance(0.5)) {
    const Aim aim{mating.resolution, kCrossoverHeat, limits_};
    const bool regrouped =
        limits_.bound_counts() &&
        regroup(graph_, find_groups(mating, true, random), aim, leiden_, effort_, random, child_);
    if (!regrouped) {
      child_ = parent_;
      leiden_.pass(graph_, aim, random, child_);
    }
  } else {
    if (random.chance(breeding_.crossover_rate)) {
      cross(mating, random);
    }
    if (random.chance(breeding_.mutation_rate)) {
      mutate(mating, random);
    }
  }
  if (!bring_within_limits(child_, mating.resolution, kUsualTries, random)) {
    return nullptr;
  }
  if (limits_.bound_counts()) {
    return adopt(child_);  // a choice by regions would change the count
  }
  const Point change = choose_regions_(graph_, mating.resolution, parent_, child_);
  effort_.count_pass(graph_);
  return make_individual(child_, {best.terms[0] + change[0], best.terms[1] + change[1]});
}

void Breeder::cross(const Mating& mating, Random& random) {
  const Aim aim = free_aim(mating.resolution, kCrossoverHeat);
  const Individual& coarsest = **std::max_element(
      mating.parents.begin(), mating.parents.end(),
      [](const auto& left, const auto& right) { return left->terms[1] < right->terms[1]; });
  // Where communities double in size between two rungs, the front jumps from one kind of partition
  // to another, and this rung may hold the wrong kind. No mix of the two would show that.
  if (coarsest.terms[1] > 2 * mating.parents.front()->terms[1] && random.chance(0.5)) {
    coarsest.labels.unpack(child_);
    leiden_.pass(graph_, aim, random, child_);
    return;
  }

  leiden_.pass_over_groups(graph_, find_groups(mating, mating.outsider, random), aim, random,
                           child_);
}

Node Breeder::find_groups(const Mating& mating, bool outsider, Random& random) {
  for (const IndividualPtr& parent : mating.parents) {
    parent->labels.unpack(child_);
    crossover_.add_parent(child_);
  }
  if (outsider) {
    assign_singletons(child_, graph_.node_count());
    descend(child_, mating.resolution, false, random);
    crossover_.add_parent(child_);
  }
  effort_.count_pass(graph_);
  return crossover_.find_groups(graph_, child_);
}

void Breeder::mutate(const Mating& mating, Random& random) {
  const Aim aim = free_aim(mating.resolution, kMutationHeat);
  double gain = leiden_.pass(graph_, aim, random, child_);
  const Point terms = modularity_terms(graph_, child_, compact_labels(child_, scratch_));
  double behind =
      modularity(mating.parents.front()->terms, aim.resolution) - modularity(terms, aim.resolution);
  for (int left = kPassesToCatchUp; left > 0 && behind > 0 && behind < kPassesToCatchUp * gain;
       --left) {
    gain = leiden_.pass(graph_, aim, random, child_);
    behind -= gain;
  }
}

}  // namespace mocd::memetic
