#pragma once

#include <algorithm>
#include <cstddef>
#include <iterator>
#include <utility>
#include <vector>

#include "mocd/base/random.hpp"
#include "mocd/parallel/run.hpp"
#include "mocd/quality/pareto.hpp"

namespace mocd {

/// The index of the better of two members drawn at random; the first drawn if they are level.
inline std::size_t binary_tournament(const std::vector<Standing>& standings, Random& random) {
  const Standing& first = standings[random.index(standings)];
  const Standing& second = standings[random.index(standings)];
  return second.is_above(first) ? second.index : first.index;
}

/// Parents and children, of any genome. A generation fills every child and calls
/// `survive`. The losers' storage becomes the next children's.
template <class Genome>
class Population {
 public:
  struct Member {
    Genome genome;
    Point objectives{};
    /// The member's modularity, for the search's history.
    double modularity = 0;
  };

  explicit Population(std::size_t size) : children_(size) {}

  [[nodiscard]] std::size_t size() const { return children_.size(); }
  Member& child(std::size_t index) { return children_[index]; }
  /// The parents, by rising rank.
  [[nodiscard]] const std::vector<Member>& parents() const { return parents_; }

  const Member& pick_parent(Random& random) const {
    return parents_[binary_tournament(standings_, random)];
  }

  /// A random parent of one front. Successive turns go round the fronts.
  const Member& pick_from_front(std::size_t turn, Random& random) const {
    const Standing wanted{0, turn % (standings_.back().rank + 1), 0};
    const auto [begin, end] = std::equal_range(standings_.begin(), standings_.end(), wanted,
                                               by(std::mem_fn(&Standing::rank)));
    return parents_[begin[random.below(static_cast<std::uint32_t>(end - begin))].index];
  }

  /// The highest modularity among the non-dominated parents.
  [[nodiscard]] double highest_modularity() const {
    const Span<Member> front(parents_.data(), parents_.data() + front_size());
    return max_by(front, std::mem_fn(&Member::modularity)).modularity;
  }

  /// How many of the first parents are non-dominated.
  [[nodiscard]] std::size_t front_size() const {
    return static_cast<std::size_t>(std::count_if(
        standings_.begin(), standings_.end(), [](const Standing& one) { return one.rank == 0; }));
  }

  /// The number of non-dominated parents, with those of equal objectives counted once.
  [[nodiscard]] std::size_t distinct_front_size() const {
    return distinct_non_dominated(points_of(parents_)).size();
  }

  /// Chooses the next parents. Returns where each child then is among the parents; null for one
  /// that lost.
  std::vector<Member*> survive(const Survival& survival) {
    const std::size_t first_child = parents_.size();
    std::vector<Member*> places(size());
    std::vector<Member> all = std::exchange(parents_, {});
    std::move(children_.begin(), children_.end(), std::back_inserter(all));
    parents_.reserve(size());
    std::vector<bool> survived(all.size());
    for (const Standing& standing : survival(points_of(all), size())) {
      parents_.push_back(std::move(all[standing.index]));
      survived[standing.index] = true;
      if (standing.index >= first_child) {
        places[standing.index - first_child] = &parents_.back();
      }
    }
    std::size_t recycled = 0;
    for (std::size_t index = 0; index < all.size(); ++index) {
      if (!survived[index] && recycled < size()) {  // an archive can lose more than that
        children_[recycled++] = std::move(all[index]);
      }
    }
    // The losers have left gaps, so tournaments need the crowding among the survivors alone.
    standings_ = survival(points_of(parents_), size());
    return places;
  }

 private:
  static std::vector<Point> points_of(const std::vector<Member>& members) {
    return mapped(members, [](const Member& member) { return member.objectives; });
  }

  std::vector<Member> parents_;
  std::vector<Member> children_;
  std::vector<Standing> standings_;
};

/// The generational loop. `breed(generation)` makes and scores this rank's share of the children,
/// which in generation 0 are the initial population. `survival` chooses among old and new.
template <class Genome, class Breed>
void evolve(Population<Genome>& population, const Breed& breed, const Survival& survival,
            Run& run) {
  // The ranks share all children's objectives, but the genomes of the survivors alone.
  const auto add_generation = [&](std::size_t generation) {
    breed(generation);
    run.all_gather(population.size(), [&](std::size_t index, auto& message) {
      message(population.child(index).objectives, population.child(index).modularity);
    });
    const auto survivors = population.survive(survival);
    run.all_gather(population.size(), [&](std::size_t index, auto& message) {
      if (survivors[index] != nullptr) {
        message(survivors[index]->genome);
      }
    });
  };

  add_generation(0);
  while (!run.stopped()) {
    add_generation(run.generation());
    run.finish_generation(population.highest_modularity(), population.distinct_front_size());
  }
}

}  // namespace mocd
