#pragma once

#include <cstddef>
#include <vector>

#include "mocd/algorithms/memetic/archive.hpp"
#include "mocd/leiden/leiden.hpp"
#include "mocd/leiden/scaffold.hpp"
#include "mocd/operators/region_choice.hpp"

namespace mocd::memetic {

/// The cells in which all parents agree, numbered from 0. Returns their number.
Node find_agreement(const std::vector<IndividualPtr>& parents, Labels& cells);

/// Seeks children among the ways to join what some parents agree on. One object serves one thread.
class Crossover {
 public:
  Crossover(const Problem& problem, Scaffold& scaffold, Leiden& leiden, Effort& effort)
      : problem_(problem), scaffold_(scaffold), leiden_(leiden), effort_(effort) {}

  /// Builds the scaffold, with the parents' agreement at its top. The groups below hold together at
  /// `resolution`.
  void start_from(const std::vector<IndividualPtr>& parents, double resolution, Random& random);

  /// The labels of a parent at the top.
  Labels at_top(const Individual& parent);

  /// Replaces regions of `best`, at the top, with better ones.
  void search_top(Aim aim, Random& random, Labels& best);

  /// A partition at the top between two parents. Its communities are the coarse one's,
  /// with some of the fine one's cut out.
  Labels blend(const Individual& coarse, const Individual& fine, Random& random);

  /// Whether the top is small enough to repay a search. If not, to move its nodes gains more.
  [[nodiscard]] bool saves_much() const { return saving() >= 2; }

 private:
  /// How many times a pass over the whole graph exceeds one over the top.
  [[nodiscard]] double saving() const;
  void take_better_regions(double resolution, Labels& rival, Labels& best);

  const Problem& problem_;
  Scaffold& scaffold_;
  Leiden& leiden_;
  Effort& effort_;
  RegionChoice choose_regions_;
  /// What the last search of this top found.
  Labels latest_;
  Buffer<Node> scratch_;
};

}  // namespace mocd::memetic
