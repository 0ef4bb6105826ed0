#pragma once

// The crossover of the default search.
//
// A *cell* is a largest set of nodes that every parent puts into one community. A child keeps the
// cells whole, so it is a partition of a much smaller graph, which has a node for each connected
// piece of a cell. That graph is the *top* of a `Coarsening`. It is reached through levels of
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
#include "mocd/leiden/coarsening.hpp"
#include "mocd/leiden/leiden.hpp"
#include "mocd/leiden/region_choice.hpp"
#include "mocd/search/archive.hpp"

namespace mocd::memetic {

/// The graph is coarsened by refinement while it has this many nodes for each cell. One
/// refinement leaves about a third of the nodes, so the last step can contract the cells.
inline const Tunable<int> kNodesPerCell{"nodes_per_cell", 3, 1};
/// The top level is searched only if reading it is this many times cheaper than reading the whole
/// graph. That ratio is called the saving.
inline const Tunable<double> kMinSaving{"min_saving", 2};
/// This work is added to the whole graph's in the saving, so that a tiny graph is always searched.
inline const Tunable<double> kNegligibleWork{"negligible_work", 4000};
/// The top level gets one pass from singletons for each multiple of this in the saving, up to
/// `max_restarts`. Measured: more found nothing better, and with none the worst resolution trails
/// Leiden twice as far.
inline const Tunable<double> kSavingPerRestart{"saving_per_restart", 6, 1};
inline const Tunable<int> kMaxRestarts{"max_restarts", 3};
/// The annealing of the passes on the top level. It can be strong, because the choice by regions
/// takes back whatever it spoils.
inline const Tunable<double> kCrossoverTemperature{"crossover_temperature", 0.45};
inline const Tunable<int> kCrossoverAnnealedRounds{"crossover_annealed_rounds", 6, 1};
/// A blend is the best of this many random ones.
inline const Tunable<int> kBlendTries{"blend_tries", 4, 1};

/// Labels each node with its cell, from 0, and returns the number of cells.
inline Node find_cells(const Individuals& parents, Labels& cells) {
  parents.front()->labels.unpack(cells);
  Labels borders;
  for (auto parent = parents.begin() + 1; parent != parents.end(); ++parent) {
    (*parent)->labels.unpack(borders);
    cut_along(borders, cells);
  }
  return compact_labels(cells, borders);
}

/// Chooses each of `count` communities with this probability.
inline std::vector<bool> choose_communities(Node count, double chance, Random& random) {
  std::vector<bool> chosen(count);
  std::generate(chosen.begin(), chosen.end(), [&] { return random.chance(chance); });
  return chosen;
}

/// Lays the chosen communities of `source` over the child's 0..count-1, and returns the new count.
inline Node lay_over(Labels& child, Node count, const Labels& source,
                     const std::vector<bool>& chosen) {
  for (std::size_t node = 0; node < child.size(); ++node) {
    child[node] = chosen[source[node]] ? count + source[node] : child[node];
  }
  return compact_labels(child);
}

/// The crossover of one mating at a time. One object serves one thread.
class Crossover {
 public:
  Crossover(const Problem& problem, Coarsening& coarsening, Leiden& leiden, Effort& effort)
      : problem_(problem), coarsening_(coarsening), leiden_(leiden), effort_(effort) {}

  /// Builds the levels, by refining the parents' cells at `resolution`. The nodes of the
  /// top are the connected components of the cells, or parts of them if refinement stops shrinking
  /// the graph before that.
  void coarsen(const Individuals& parents, double resolution, Random& random) {
    previous_best_.clear();
    coarsening_.start_from(problem_);
    Labels cells;
    const Node cell_count = find_cells(parents, cells);
    const std::size_t near_cells = std::size_t{cell_count} * effort_.tuning()[kNodesPerCell];
    while (coarsening_.top().node_count() >= near_cells) {
      if (!coarsening_.add_refined(resolution, random, cells, cell_count)) {
        return;
      }
    }
    coarsening_.add_connected(cells);
  }

  /// A parent as a partition of the top.
  Labels at_top(const Individual& parent) {
    Labels labels = parent.labels.unpacked();
    for (std::size_t level = 0; level < coarsening_.height(); ++level) {
      coarsening_.project_up(level, labels);
    }
    return labels;
  }

  /// Improves `best`, a partition of the top. It sets the annealing itself.
  void search_top(MoveSettings settings, Random& random, Labels& best) {
    const Problem& top = coarsening_.top();
    if (!previous_best_.empty()) {
      take_better_regions(settings.resolution, previous_best_, best);
    }
    Labels rival;
    const Tuning& tuning = effort_.tuning();
    settings.annealing = {tuning[kCrossoverTemperature], tuning[kCrossoverAnnealedRounds]};
    const auto restarts = static_cast<int>(
        std::min<double>(tuning[kMaxRestarts], (saving() / tuning[kSavingPerRestart]) + 0.5));
    for (int restart = 0; restart < restarts; ++restart) {
      assign_singletons(rival, top.node_count());
      leiden_.pass(top, settings, random, rival);
      take_better_regions(settings.resolution, rival, best);
    }
    rival.copy_from(best);
    leiden_.pass(top, settings, random, rival);
    take_better_regions(settings.resolution, rival, best);
    previous_best_.copy_from(best);
  }

  /// A partition of the top that lies between two parents: the coarse one, with a random choice of
  /// the fine one's communities cut out of it.
  Labels blend(const Individual& coarse, const Individual& fine, Random& random) {
    const Problem& top = coarsening_.top();
    const Labels coarse_labels = at_top(coarse);
    const Labels fine_labels = at_top(fine);
    const double resolution = crossing_resolution(coarse, fine);
    Labels best;
    double best_quality = 0;
    for (int attempt = 0; attempt < effort_.tuning()[kBlendTries]; ++attempt) {
      const std::vector<bool> cut_out =
          choose_communities(fine.community_count, random.unit(), random);
      Labels labels(coarse_labels);
      const Node count = lay_over(labels, coarse.community_count, fine_labels, cut_out);
      const Terms terms = effort_.step("scoring", [&] {
        effort_.count_scan(top);
        return top.terms(labels, count);
      });
      if (best.empty() || terms.quality(resolution) > best_quality) {
        best_quality = terms.quality(resolution);
        best = std::move(labels);
      }
    }
    return best;
  }

  /// Whether the top is small enough to be worth a search. If it is not, moving its nodes during
  /// mutation gains more for the same work.
  [[nodiscard]] bool top_is_small() const { return saving() >= effort_.tuning()[kMinSaving]; }

 private:
  /// The work of reading the whole graph, divided by that of reading the top.
  [[nodiscard]] double saving() const {
    return (static_cast<double>(Effort::of_scan(problem_)) + effort_.tuning()[kNegligibleWork]) /
           static_cast<double>(Effort::of_scan(coarsening_.top()));
  }

  /// Gives `best` the communities of `rival` in each region where those are at least as good.
  /// `rival` is overwritten.
  void take_better_regions(double resolution, Labels& rival, Labels& best) {
    effort_.step("choice by regions", [&] {
      choose_regions_(coarsening_.top(), resolution, best, rival);
      effort_.count_scan(coarsening_.top());
    });
    best.swap(rival);
  }

  const Problem& problem_;
  Coarsening& coarsening_;
  Leiden& leiden_;
  Effort& effort_;
  RegionChoice choose_regions_;
  /// What `search_top` found for the previous target of this mating. Empty before the first.
  Labels previous_best_;
};

}  // namespace mocd::memetic
