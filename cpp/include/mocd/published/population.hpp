#pragma once

#include <algorithm>
#include <cstddef>
#include <functional>
#include <iterator>
#include <utility>
#include <vector>

#include "mocd/base/random.hpp"
#include "mocd/quality/pareto.hpp"
#include "mocd/quality/problem.hpp"

namespace mocd {

/// The index of the better of two members drawn at random; the first drawn if they are level.
inline std::size_t binary_tournament(const std::vector<Standing>& standings, Random& random) {
  const Standing& first = standings[random.index(standings)];
  const Standing& second = standings[random.index(standings)];
  return second.is_above(first) ? second.index : first.index;
}

/// The rules that choose the survivors, and a parent among them. The defaults are NSGA-II's.
struct Selection {
  Survival survival = select_survivors;
  std::function<std::size_t(const std::vector<Standing>&, Random&)> pick = binary_tournament;
};

/// Parents and children, of any genome. A generation fills every child and calls
/// `survive`. The losers' storage becomes the next children's.
template <class Genome>
class Population {
 public:
  struct Member {
    Genome genome;
    Point objectives{};
    Terms terms{};
    Node community_count = 0;
    /// A hash of the partition, where repeats are replaced.
    std::uint64_t fingerprint = 0;
  };

  explicit Population(std::size_t size, Selection selection = {})
      : selection_(std::move(selection)), children_(size) {}

  [[nodiscard]] std::size_t size() const { return children_.size(); }
  Member& child(std::size_t index) { return children_[index]; }
  /// The parents, by rising rank.
  [[nodiscard]] const std::vector<Member>& parents() const { return parents_; }

  const Genome& pick_parent(Random& random) const {
    return parents_[selection_.pick(standings_, random)].genome;
  }

  /// A random parent of one front. Successive turns go round the fronts.
  const Genome& pick_from_front(std::size_t turn, Random& random) const {
    const Standing wanted{0, turn % (standings_.back().rank + 1), 0};
    const auto [begin, end] = std::equal_range(standings_.begin(), standings_.end(), wanted,
                                               by(std::mem_fn(&Standing::rank)));
    return parents_[begin[random.below(static_cast<std::uint32_t>(end - begin))].index].genome;
  }

  /// The non-dominated parents, which are the first.
  [[nodiscard]] Span<Member> front() const {
    const auto size = std::count_if(standings_.begin(), standings_.end(),
                                    [](const Standing& one) { return one.rank == 0; });
    return {parents_.data(), parents_.data() + size};
  }

  /// Chooses the next parents. Returns where each child then is among the parents; null for one
  /// that lost.
  std::vector<Member*> survive() {
    const std::size_t first_child = parents_.size();
    std::vector<Member*> places(size());
    std::vector<Member> all = std::exchange(parents_, {});
    std::move(children_.begin(), children_.end(), std::back_inserter(all));
    parents_.reserve(size());
    std::vector<bool> survived(all.size());
    for (const Standing& standing : selection_.survival(points_of(all), size())) {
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
    standings_ = selection_.survival(points_of(parents_), size());
    return places;
  }

 private:
  static std::vector<Point> points_of(const std::vector<Member>& members) {
    return mapped(members, [](const Member& member) { return member.objectives; });
  }

  Selection selection_;
  std::vector<Member> parents_;
  std::vector<Member> children_;
  std::vector<Standing> standings_;
};

}  // namespace mocd
