#pragma once

// Makes the partitions of the default search. A mating (interval_queue.hpp) has several parents,
// and one child for each of its target resolutions. It goes as follows.
//
//     if thorough: add a parent that is found from singletons
//     coarsen the graph to the groups that all parents keep together       crossover.hpp
//     for each target:
//         child = the incumbent, as a partition of those groups
//         crossover: search for a better way to join the groups            crossover.hpp
//         uncoarsen; mutation: move border nodes on the way, annealed      level_stack.hpp
//         under limits: repair the child, or drop it                       repair.hpp
//         if thorough or under limits on sizes, and the count is free:
//             restore the incumbent's communities where they were better   region_choice.hpp
//
// A mating that explores always takes both steps. In the others, crossover and mutation each happen
// with the caller's rate, which is 1 by default. Crossover is also skipped if the mating is not
// thorough and the coarse graph is not much smaller than the whole. Under a limit on the count or a
// least size, half of the children come from `vary_within_limits` instead of these two steps. Under
// a term, two of three come from `anneal_slowly`.
//
// The coarsening is the costly step, and all children of the mating share it. Recombining
// partitions on the graph contracted to their overlap follows Ovelgönne and Geyer-Schulz (2013),
// and Biedermann, Henzinger, Schulz and Schuster (2018).
//
// Invariant: every child that is returned keeps the limits and the fixed nodes.

#include <utility>
#include <vector>

#include "mocd/graph/labels.hpp"
#include "mocd/leiden/leiden.hpp"
#include "mocd/leiden/region_choice.hpp"
#include "mocd/limits/repair.hpp"
#include "mocd/search/archive.hpp"
#include "mocd/search/crossover.hpp"
#include "mocd/search/interval_queue.hpp"
#include "mocd/search/request.hpp"

namespace mocd::memetic {

/// Makes and scores partitions. One object serves one thread.
class Breeder {
 public:
  Breeder(const Problem& problem, const Breeding& breeding, const Limits& limits,
          const Context& context)
      : problem_(problem), breeding_(breeding), limits_(limits), effort_(context) {}

  /// Returns a child for each target. A thorough mating also returns the parent that it found from
  /// singletons. A child that could not be repaired is null.
  Individuals breed(const Mating& mating, Random& random) {
    Individuals children;
    Individuals parents = mating.parents;
    if (mating.is_thorough) {
      parents.push_back(find_from_singletons(mating.targets.back().resolution, random));
      children.push_back(limits_.need_repair() || problem_.term ? nullptr : parents.back());
    }
    // Groups that hold together at the finest target also do so at the coarser ones.
    crossover_.coarsen(parents, mating.targets.front().resolution, random);
    for (const Target& target : mating.targets) {
      Labels child;
      if (problem_.term && !mating.explores && random.chance(2.0 / 3)) {
        child = anneal_slowly(target, mating.parents, random);
      } else if (!problem_.term && limits_.need_repair() && random.chance(0.5)) {
        child = vary_within_limits(target, mating.parents, random);
      } else {
        child = cross_and_mutate(target, mating, random);
      }
      children.push_back(finish_child(std::move(child), target, mating.is_thorough, random));
      if (effort_.is_large(problem_) && effort_.seconds_left() <= 0) {
        break;
      }
    }
    return children;
  }

  /// One Leiden pass that keeps `max_size` and ignores the other limits.
  void improve(Labels& labels, double resolution, Random& random) {
    leiden_.pass(problem_, capped(resolution), random, labels);
  }

  /// The result of such a pass from singletons.
  IndividualPtr find_from_singletons(double resolution, Random& random) {
    Labels labels = singletons(problem_.node_count(), effort_.helpers());
    improve(labels, resolution, random);
    return score(std::move(labels));
  }

  /// Scores and packs a partition as it is.
  IndividualPtr score(Labels labels, bool is_connected = false) {
    return effort_.step("scoring", [&] {
      return make_individual(problem_, labels, effort_.scheduler(), is_connected);
    });
  }

  /// Scores a partition, or gives null unless it keeps the limits and the fixed nodes.
  IndividualPtr score_if_feasible(Labels labels) {
    return is_constrained() ? connect_and_score(std::move(labels)) : score(std::move(labels));
  }

  /// The same, and it always splits the communities into their connected components first.
  IndividualPtr connect_and_score(Labels labels) {
    const Node count = problem_.connect(labels, effort_.helpers());
    const bool is_feasible = !is_constrained() || limits_.hold(problem_, labels, count);
    return is_feasible ? score(std::move(labels), true) : nullptr;
  }

  /// Repairs a partition and scores it. The result is null if the repair fails.
  IndividualPtr repair_and_score(Labels labels, double resolution, RepairBudget budget,
                                 Random& random) {
    return bring_within_limits(labels, resolution, budget, random)
               ? score_if_feasible(std::move(labels))
               : nullptr;
  }

  /// Under a term, a community can gain from a part that it has no edge to, so that splitting it
  /// into its components loses. A pass that keeps communities connected then finds those a home.
  void reconnect(Labels& labels, double resolution, Random& random) {
    if (problem_.term) {
      const Node count = compact_labels(labels, effort_.helpers());
      if (problem_.connect(labels, effort_.helpers()) > count) {
        leiden_.pass(problem_, within_limits(resolution), random, labels);
      }
    }
  }

  Effort& effort() { return effort_; }

 private:
  [[nodiscard]] bool is_constrained() const {
    return limits_.any() || !problem_.fixed.empty() || problem_.term;
  }
  /// Settings that keep `max_size` alone. A search from singletons could not start under the other
  /// limits, so repair enforces those afterwards.
  [[nodiscard]] MoveSettings capped(double resolution, Annealing annealing = {}) const {
    return {resolution, annealing, Limits::capped(limits_.max_size)};
  }

  /// Settings that keep all limits. Under a term they also keep communities connected.
  [[nodiscard]] MoveSettings within_limits(double resolution, Annealing annealing = {}) const {
    MoveSettings settings{resolution, annealing, limits_};
    settings.keeps_connected = static_cast<bool>(problem_.term);
    return settings;
  }

  /// Repairs the partition, and then recovers quality by a pass that keeps the limits.
  bool bring_within_limits(Labels& labels, double resolution, RepairBudget budget, Random& random) {
    if (!limits_.any()) {
      reconnect(labels, resolution, random);
      return true;
    }
    if (!repair(problem_, limits_, resolution, budget, random, effort_, labels)) {
      return false;
    }
    // The pass keeps sizes and counts, but it may disconnect a community, which needs repair again.
    Labels improved(labels);
    leiden_.pass(problem_, within_limits(resolution, Annealing::gentle(tuning_)), random, improved);
    if (repair(problem_, limits_, resolution, {1}, random, effort_, improved)) {
      labels = std::move(improved);
    }
    return true;
  }

  Labels cross_and_mutate(const Target& target, const Mating& mating, Random& random) {
    const bool crosses = mating.explores || (random.chance(breeding_.crossover_rate) &&
                                             (mating.is_thorough || crossover_.top_is_small()));
    const bool mutates = mating.explores || random.chance(breeding_.mutation_rate);
    Labels child = crossover_.at_top(*target.incumbent);
    if (mating.explores) {
      crossover_.explore_top(capped(target.resolution), *mating.parents.front(), random, child);
    } else if (crosses) {
      crossover_.search_top(capped(target.resolution), random, child);
    }
    crossover_.uncoarsen(capped(target.resolution, Annealing::gentle(tuning_)), mutates, crosses,
                         random, child);
    return child;
  }

  /// The alternative to crossover and mutation under limits. With a limit on the number of
  /// communities, it regroups the parents' cells into that number. Otherwise, or if that
  /// fails, it makes an annealed pass from the incumbent in which every move keeps the limits.
  Labels vary_within_limits(const Target& target, Individuals parents, Random& random) {
    const MoveSettings constrained{target.resolution, Annealing::strong(tuning_), limits_};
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

  /// The alternative under a term. A move there changes what all other nodes of two communities
  /// gain, and an even balance often takes a chain of moves that each cut an edge. So this pass
  /// anneals hotter and far longer than any other. Half of the time it starts from another parent.
  Labels anneal_slowly(const Target& target, const Individuals& parents, Random& random) {
    constexpr int kRounds = 40;
    const Annealing hot{2 * tuning_[kStrongTemperature], kRounds};
    const IndividualPtr& start =
        random.chance(0.5) ? target.incumbent : parents[random.index(parents)];
    Labels child = start->labels.unpacked();
    leiden_.pass(problem_, within_limits(target.resolution, hot), random, child);
    return child;
  }

  IndividualPtr finish_child(Labels child, const Target& target, bool thorough, Random& random) {
    const bool is_sound =
        problem_.term && limits_.any() && limits_.hold(problem_, child, problem_.connect(child));
    if (!is_sound && !bring_within_limits(child, target.resolution, {kRepairRounds}, random)) {
      return nullptr;
    }
    // The choice by regions keeps the sizes of communities, but would change their number.
    if ((thorough || limits_.any()) && !limits_.bound_counts()) {
      choose_regions_(problem_, target.resolution, target.incumbent->labels.unpacked(), child,
                      effort_);
    }
    return score_if_feasible(std::move(child));
  }

  const Problem& problem_;
  const Breeding& breeding_;
  const Limits& limits_;
  Effort effort_;
  const Tuning& tuning_ = effort_.tuning();
  /// Only a large graph gets synchronous rounds. On others, the tasks keep all threads busy.
  Leiden leiden_{effort_,
                 effort_.is_large(problem_) ? LargeRounds::kSynchronous : LargeRounds::kSequential};
  Crossover crossover_{problem_, leiden_, effort_};
  RegionChoice choose_regions_;
};

}  // namespace mocd::memetic
