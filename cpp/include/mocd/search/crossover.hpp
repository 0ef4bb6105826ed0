#pragma once

// The crossover of the default search.
//
// A *cell* is a largest set of nodes that every parent puts into one community. A child keeps the
// cells whole, so it is a partition of a much smaller graph, which has a node for each connected
// piece of a cell. That graph is the *top* of a `LevelStack`. It is reached through levels of
// refined groups, on which mutation later moves nodes. Every parent is also a partition of the top,
// with the same quality.
//
// On the top, Leiden passes are cheap. Several are made, from singletons and from the best
// partition so far. After each, the choice by regions (leiden/region_choice.hpp) keeps whichever
// of the two partitions is better in each part of the graph.
//
// Invariant: `search_top` never lowers the quality at its resolution.

#include <algorithm>
#include <cstddef>
#include <utility>
#include <vector>

#include "mocd/base/tuning.hpp"
#include "mocd/graph/members.hpp"
#include "mocd/leiden/leiden.hpp"
#include "mocd/leiden/region_choice.hpp"
#include "mocd/search/archive.hpp"

namespace mocd::memetic {

/// The *saving* is the work of reading the whole graph, divided by that of reading the top. The top
/// gets one pass from singletons for each multiple of this in the saving, up to three. Measured:
/// more found nothing better, and with none the worst resolution trails Leiden twice as far.
inline const Tunable<double> kSavingPerRestart{"saving_per_restart", 6, 1};
/// With a lower saving, moving the top's nodes during mutation gains more than searching it does.
inline const Tunable<double> kMinSaving{"min_saving", 2};

/// Labels each node with its cell, from 0, and returns the number of cells.
inline Node find_cells(const Individuals& parents, Labels& cells, Helpers helpers = {}) {
  parents.front()->labels.unpack(cells);
  Labels borders;
  for (auto parent = parents.begin() + 1; parent != parents.end(); ++parent) {
    (*parent)->labels.unpack(borders);
    cut_along(borders, cells, helpers);
  }
  return count_of(cells, helpers);
}

/// The crossover of one mating at a time. One object serves one thread.
class Crossover {
 public:
  Crossover(const Problem& problem, Leiden& leiden, Effort& effort)
      : problem_(problem), leiden_(leiden), effort_(effort) {}

  /// Builds the levels, by refining the parents' cells at `resolution`. The nodes of the
  /// top are the connected components of the cells, or parts of them if refinement stops shrinking
  /// the graph before that.
  void coarsen(const Individuals& parents, double resolution, Random& random) {
    previous_best_.clear();
    levels_.start_from(problem_);
    // The top would keep the edges that a parent cuts, and on a large graph take too much memory.
    if (effort_.is_large(problem_) && !problem_.term &&
        parents.front()->terms.intra * effort_.tuning()[kMinSaving] > 1) {
      return;
    }
    Labels cells;
    const Node cell_count = find_cells(parents, cells, effort_.helpers());
    // One refinement leaves about a third of the nodes, so the last step can contract the cells.
    while (levels_.top().node_count() / 3 >= cell_count) {
      if (!levels_.add_refined(resolution, random, cells, cell_count)) {
        return;
      }
    }
    levels_.add_connected(cells);
  }

  /// A parent as a partition of the top.
  Labels at_top(const Individual& parent) {
    Labels labels = parent.labels.unpacked();
    for (std::size_t level = 0; level < levels_.height(); ++level) {
      levels_.project_up(level, labels);
    }
    return labels;
  }

  /// Improves `best`, a partition of the top. It sets the annealing itself.
  void search_top(MoveSettings settings, Random& random, Labels& best) {
    const Problem& top = levels_.top();
    if (!previous_best_.empty()) {
      take_better_regions(settings.resolution, previous_best_, best);
    }
    Labels rival;
    settings.annealing = Annealing::strong(effort_.tuning());
    for (int restart = 0; restart < restarts(); ++restart) {
      assign_singletons(rival, top.node_count());
      leiden_.pass(top, settings, random, rival);
      take_better_regions(settings.resolution, rival, best);
    }
    rival.copy_from(best);
    leiden_.pass(top, settings, random, rival);
    take_better_regions(settings.resolution, rival, best);
    previous_best_.copy_from(best);
  }

  /// The same where no parent is good, so that any pass gains much. Unless the top is very small,
  /// one pass has to do. It goes on from the previous target, or from the finest parent.
  void explore_top(MoveSettings settings, const Individual& finest, Random& random, Labels& best) {
    if (restarts() == kMostRestarts) {
      search_top(settings, random, best);
      return;
    }
    best = previous_best_.empty() ? at_top(finest) : std::move(previous_best_);
    settings.annealing = {effort_.tuning()[kGentleTemperature], 1};
    leiden_.pass(levels_.top(), settings, random, best);
    effort_.helpers().copy(best, previous_best_);
  }

  /// Turns a partition of the top into one of the problem. If it `mutates`, border nodes move on
  /// every level, except on the top if that `is_searched` already.
  void uncoarsen(const MoveSettings& settings, bool mutates, bool is_searched, Random& random,
                 Labels& labels) {
    const std::size_t moving_levels = levels_.height() + (is_searched ? 0 : 1);
    levels_.uncoarsen(leiden_.moving(), settings, mutates ? moving_levels : 0, random, labels);
  }

  /// Whether the top is small enough to be worth a search.
  [[nodiscard]] bool top_is_small() const { return saving() >= effort_.tuning()[kMinSaving]; }

 private:
  static constexpr int kMostRestarts = 3;

  [[nodiscard]] double saving() const {
    constexpr double kNegligibleWork = 4000;  // so that a tiny graph is always searched
    return (static_cast<double>(Effort::of_scan(problem_)) + kNegligibleWork) /
           static_cast<double>(Effort::of_scan(levels_.top()));
  }
  [[nodiscard]] int restarts() const {
    return static_cast<int>(
        std::min<double>(kMostRestarts, (saving() / effort_.tuning()[kSavingPerRestart]) + 0.5));
  }

  /// Gives `best` the communities of `rival` in each region where those are at least as good.
  /// `rival` is overwritten.
  void take_better_regions(double resolution, Labels& rival, Labels& best) {
    choose_regions_(levels_.top(), resolution, best, rival, effort_);
    best.swap(rival);
  }

  const Problem& problem_;
  Leiden& leiden_;
  Effort& effort_;
  LevelStack levels_{effort_, effort_.tuning()[kMaxLevelShare]};
  RegionChoice choose_regions_;
  /// What `search_top` found for the previous target of this mating. Empty before the first.
  Labels previous_best_;
};

}  // namespace mocd::memetic
