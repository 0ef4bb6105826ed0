#include "mocd/algorithms/memetic/breeder.hpp"

#include <algorithm>
#include <utility>

#include "mocd/partition/components.hpp"
#include "mocd/repair/regroup.hpp"
#include "mocd/repair/repair.hpp"

namespace mocd::memetic {
namespace {

/// Where communities are small, this is what puts the front ahead of Leiden.
constexpr Heat kMutationHeat{0.25, 6};
/// Limits leave a search few ways out of a local optimum.
constexpr Heat kConfinedHeat{0.45, 4};
constexpr Heat kMendingHeat{0.15, 4};

}  // namespace

Aim Breeder::free_aim(double resolution, Heat heat) const {
  Aim aim{resolution, heat};
  aim.limits.max_size = limits_.max_size;
  return aim;
}

IndividualPtr Breeder::score(Labels labels) {
  return make_individual(problem_, labels, effort_.workers());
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
  leiden_.pass(problem_, {resolution, kMendingHeat, limits_}, random, improved);
  if (repair(problem_, limits_, resolution, 1, random, effort_, improved)) {
    labels = std::move(improved);
  }
  return true;
}

void Breeder::improve(Labels& labels, double resolution, Random& random) {
  leiden_.pass(problem_, free_aim(resolution), random, labels);
}

void Breeder::improve_freely(Labels& labels, double resolution, Random& random) {
  leiden_.pass(problem_, {resolution}, random, labels);
}

void Breeder::start_line() {
  scaffold_.start_from(problem_);
  assign_singletons(line_, problem_.node_count());
}

Labels Breeder::continue_line(double resolution, Random& random) {
  // With fewer groups to a community, each is too large a part of it to move.
  constexpr std::size_t kGroupsACommunity = 16;
  const Node count = compact_labels(line_, scratch_);
  while (scaffold_.top().node_count() > kGroupsACommunity * count &&
         scaffold_.add_refined(resolution, random, line_, count)) {
  }
  leiden_.pass(scaffold_.top(), free_aim(resolution), random, line_);
  Labels labels(line_);
  scaffold_.descend(free_aim(resolution), scaffold_.height(), random, labels);
  return labels;
}

IndividualPtr Breeder::find_outsider(double resolution, Random& random) {
  Labels labels = singletons(problem_.node_count());
  improve(labels, resolution, random);
  return score(std::move(labels));
}

std::vector<IndividualPtr> Breeder::breed(const Mating& mating, Random& random) {
  std::vector<IndividualPtr> children;
  std::vector<IndividualPtr> parents = mating.parents;
  if (mating.thorough) {
    parents.push_back(find_outsider(mating.aims.back().resolution, random));
    children.push_back(limits_.need_repair() ? nullptr : parents.back());
  }
  crossover_.start_from(parents, mating.aims.front().resolution, random);
  for (const Mating::Aim& aim : mating.aims) {
    // Repair can undo more than a free search gains, so half of the children keep to the limits.
    Labels child = limits_.need_repair() && random.chance(0.5)
                       ? vary_within_limits(aim, mating.parents, random)
                       : vary_freely(aim, mating.thorough, random);
    children.push_back(finish(std::move(child), aim, mating.thorough, random));
  }
  if (mating.coarse_side) {
    // What lies between the two often wins only once its borders are mended. Groups above these
    // levels would move it back to one of them.
    constexpr std::size_t kMendedLevels = 2;
    const double resolution = level_at(*mating.coarse_side, *mating.fine_side);
    Labels child = crossover_.blend(*mating.coarse_side, *mating.fine_side, random);
    scaffold_.descend(free_aim(resolution), kMendedLevels, random, child);
    children.push_back(adopt(std::move(child)));
  }
  return children;
}

Labels Breeder::vary_freely(const Mating::Aim& aim, bool thorough, Random& random) {
  Labels child = crossover_.at_top(*aim.holder);
  std::size_t unsearched_levels = scaffold_.height() + 1;
  if (random.chance(breeding_.crossover_rate) && (thorough || crossover_.saves_much())) {
    crossover_.search_top(free_aim(aim.resolution), random, child);
    --unsearched_levels;
  }
  scaffold_.descend(free_aim(aim.resolution, kMutationHeat),
                    random.chance(breeding_.mutation_rate) ? unsearched_levels : 0, random, child);
  return child;
}

Labels Breeder::vary_within_limits(const Mating::Aim& aim, std::vector<IndividualPtr> parents,
                                   Random& random) {
  const Aim confined{aim.resolution, kConfinedHeat, limits_};
  Labels child;
  if (limits_.bound_counts()) {
    parents.push_back(find_outsider(aim.resolution, random));
    find_agreement(parents, child);
    if (regroup(problem_, split_into_components(problem_, child), confined, leiden_, effort_,
                random, child)) {
      return child;
    }
  }
  aim.holder->labels.unpack(child);
  leiden_.pass(problem_, confined, random, child);
  return child;
}

IndividualPtr Breeder::finish(Labels child, const Mating::Aim& aim, bool thorough, Random& random) {
  if (!bring_within_limits(child, aim.resolution, kUsualTries, random)) {
    return nullptr;
  }
  // A choice by regions would change the count.
  if ((thorough || limits_.any()) && !limits_.bound_counts()) {
    Labels holder;
    aim.holder->labels.unpack(holder);
    choose_regions_(problem_, aim.resolution, holder, child);
    effort_.count_pass(problem_);
  }
  return adopt(std::move(child));
}

}  // namespace mocd::memetic
