#include "mocd/algorithms/memetic/crossover.hpp"

#include <algorithm>
#include <utility>

#include "mocd/operators/label_operators.hpp"
#include "mocd/partition/overlaps.hpp"

namespace mocd::memetic {
namespace {

/// Passes at the top are cheap, and the choice by regions takes back what heat spoils.
constexpr Heat kTopHeat{0.45, 6};
/// Each so much saving buys a pass from singletons, up to a few. More found nothing better, and
/// with none the worst resolution trails Leiden twice as far.
constexpr double kSavingARestart = 6;
constexpr double kMostRestarts = 3;

}  // namespace

Node find_agreement(const std::vector<IndividualPtr>& parents, Labels& cells) {
  parents.front()->labels.unpack(cells);
  Labels borders;
  for (auto parent = parents.begin() + 1; parent != parents.end(); ++parent) {
    (*parent)->labels.unpack(borders);
    cut_along(borders, cells);
  }
  return compact_labels(cells, borders);
}

void Crossover::start_from(const std::vector<IndividualPtr>& parents, double resolution,
                           Random& random) {
  latest_.clear();
  scaffold_.start_from(problem_);
  Labels cells;
  const Node cell_count = find_agreement(parents, cells);
  // A refinement leaves about a third of the nodes, so the last step can as well take the cells.
  while (scaffold_.top().node_count() >= 3 * std::size_t{cell_count}) {
    if (!scaffold_.add_refined(resolution, random, cells, cell_count)) {
      return;
    }
  }
  scaffold_.add_connected(cells);
}

Labels Crossover::at_top(const Individual& parent) {
  Labels labels;
  parent.labels.unpack(labels);
  for (std::size_t level = 0; level < scaffold_.height(); ++level) {
    scaffold_.gather(level, labels);
  }
  return labels;
}

double Crossover::saving() const {
  // Where a pass costs next to nothing, the top is searched whatever it saves.
  constexpr double kTrifle = 4000;
  return (static_cast<double>(Effort::of_pass(problem_)) + kTrifle) /
         static_cast<double>(Effort::of_pass(scaffold_.top()));
}

void Crossover::take_better_regions(double resolution, Labels& rival, Labels& best) {
  choose_regions_(scaffold_.top(), resolution, best, rival);
  effort_.count_pass(scaffold_.top());
  best.swap(rival);
}

void Crossover::search_top(Aim aim, Random& random, Labels& best) {
  const Problem& top = scaffold_.top();
  if (!latest_.empty()) {
    take_better_regions(aim.resolution, latest_, best);
  }
  Labels rival;
  aim.heat = kTopHeat;
  for (int left = static_cast<int>(std::min(kMostRestarts, (saving() / kSavingARestart) + 0.5));
       left > 0; --left) {
    assign_singletons(rival, top.node_count());
    leiden_.pass(top, aim, random, rival);
    take_better_regions(aim.resolution, rival, best);
  }
  rival.copy_from(best);
  leiden_.pass(top, aim, random, rival);
  take_better_regions(aim.resolution, rival, best);
  latest_.copy_from(best);
}

Labels Crossover::blend(const Individual& coarse, const Individual& fine, Random& random) {
  constexpr Node kTries = 4;
  const Problem& top = scaffold_.top();
  const Labels coarse_labels = at_top(coarse);
  const Labels fine_labels = at_top(fine);
  const double resolution = level_at(coarse, fine);
  Labels best;
  double best_quality = 0;
  for (Node left = kTries; left > 0; --left) {
    const std::vector<bool> cut_out =
        choose_communities(fine.community_count, random.unit(), random);
    Labels labels(coarse_labels);
    const Node count = lay_over(labels, coarse.community_count, fine_labels, cut_out, scratch_);
    const Terms terms = top.terms(labels, count);
    effort_.count_pass(top);
    if (best.empty() || terms.quality(resolution) > best_quality) {
      best_quality = terms.quality(resolution);
      best = std::move(labels);
    }
  }
  return best;
}

}  // namespace mocd::memetic
