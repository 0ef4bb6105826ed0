#pragma once

#include <algorithm>
#include <cstddef>
#include <iterator>
#include <utility>
#include <vector>

#include "mocd/quality/pareto.hpp"

namespace mocd {

/// Parents and children, of any genome. A generation fills every child and calls
/// `survive`. The losers' storage becomes the next children's.
template <class Genome>
class Population {
 public:
  struct Member {
    Genome genome;
    Point objectives{};
    /// For the search's history.
    double modularity = 0;
  };

  explicit Population(std::size_t size) : children_(size) {}

  [[nodiscard]] std::size_t size() const { return children_.size(); }
  Member& child(std::size_t index) { return children_[index]; }
  /// By rank.
  [[nodiscard]] const std::vector<Member>& parents() const { return parents_; }

  const Member& pick_parent(Random& random) const {
    return parents_[binary_tournament(standings_, random)];
  }

  /// A random parent of one front. Successive turns go round the fronts.
  const Member& pick_from_front(std::size_t turn, Random& random) const {
    const Standing wanted{0, turn % (standings_.back().rank + 1), 0};
    const auto [begin, end] = std::equal_range(
        standings_.begin(), standings_.end(), wanted,
        [](const Standing& left, const Standing& right) { return left.rank < right.rank; });
    return parents_[begin[random.below(static_cast<std::uint32_t>(end - begin))].index];
  }

  /// Among the non-dominated parents.
  [[nodiscard]] double highest_modularity() const {
    double highest = parents_.front().modularity;
    for (std::size_t index = front_size(); index-- > 1;) {
      highest = std::max(highest, parents_[index].modularity);
    }
    return highest;
  }

  /// How many of the first parents are non-dominated.
  [[nodiscard]] std::size_t front_size() const {
    return static_cast<std::size_t>(std::count_if(
        standings_.begin(), standings_.end(), [](const Standing& one) { return one.rank == 0; }));
  }

  /// The same, but those with equal objectives count once.
  [[nodiscard]] std::size_t distinct_front_size() const {
    return distinct_non_dominated(points_of(parents_)).size();
  }

  /// Returns where each child now is among the parents; null for one that lost.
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
    std::vector<Point> points;
    points.reserve(members.size());
    for (const Member& member : members) {
      points.push_back(member.objectives);
    }
    return points;
  }

  std::vector<Member> parents_;
  std::vector<Member> children_;
  std::vector<Standing> standings_;
};

}  // namespace mocd
