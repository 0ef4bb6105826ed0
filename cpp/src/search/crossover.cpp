// Coarsening to the parents' cells, the search on the top level, and blends. The header describes
// the method.

#include "mocd/search/crossover.hpp"

#include <algorithm>
#include <utility>

#include "mocd/graph/members.hpp"

namespace mocd::memetic {

Node find_cells(const Individuals& parents, Labels& cells) {
  parents.front()->labels.unpack(cells);
  Labels borders;
  for (auto parent = parents.begin() + 1; parent != parents.end(); ++parent) {
    (*parent)->labels.unpack(borders);
    cut_along(borders, cells);
  }
  return compact_labels(cells, borders);
}

void Crossover::coarsen(const Individuals& parents, double resolution, Random& random) {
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

Labels Crossover::at_top(const Individual& parent) {
  Labels labels = parent.labels.unpacked();
  for (std::size_t level = 0; level < coarsening_.height(); ++level) {
    coarsening_.project_up(level, labels);
  }
  return labels;
}

double Crossover::saving() const {
  return (static_cast<double>(Effort::of_scan(problem_)) + effort_.tuning()[kNegligibleWork]) /
         static_cast<double>(Effort::of_scan(coarsening_.top()));
}

void Crossover::take_better_regions(double resolution, Labels& rival, Labels& best) {
  effort_.step("choice by regions", [&] {
    choose_regions_(coarsening_.top(), resolution, best, rival);
    effort_.count_scan(coarsening_.top());
  });
  best.swap(rival);
}

void Crossover::search_top(MoveSettings settings, Random& random, Labels& best) {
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

Labels Crossover::blend(const Individual& coarse, const Individual& fine, Random& random) {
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

}  // namespace mocd::memetic
