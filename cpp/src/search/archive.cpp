// Scoring individuals, and the rule of survival that the header describes.

#include "mocd/search/archive.hpp"

#include <algorithm>

#include "mocd/quality/pareto.hpp"

namespace mocd::memetic {

IndividualPtr make_individual(const Problem& problem, Labels& labels, Scheduler& scheduler,
                              bool is_connected) {
  const Node count = compact_labels(labels, scheduler);
  const Terms terms = problem.terms(labels, count, scheduler);
  return std::make_shared<Individual>(Individual{{labels, count}, count, terms, is_connected});
}

Individuals joined(const std::vector<Individuals>& lists) {
  Individuals all;
  for (const Individuals& list : lists) {
    all.insert(all.end(), list.begin(), list.end());
  }
  return all;
}

void Archive::add(const Individuals& newcomers) {
  Individuals all = newcomers;
  all.erase(std::remove(all.begin(), all.end(), nullptr), all.end());
  all.insert(all.end(), members_.begin(), members_.end());
  const auto points = mapped(all, [](const IndividualPtr& one) { return one->terms.point(); });

  std::vector<bool> kept(all.size());
  envelope_.clear();
  for (const EnvelopePiece& piece : lower_envelope(points)) {
    kept[piece.index] = true;
    envelope_.push_back(all[piece.index]);
  }
  std::size_t kept_count = envelope_.size();
  for (const std::size_t index : least_crowded_non_dominated(points, capacity_)) {
    if (kept_count < capacity_ && !kept[index]) {
      kept[index] = true;
      ++kept_count;
    }
  }

  members_.clear();
  for (const std::size_t index : distinct_non_dominated(points)) {
    if (kept[index]) {
      members_.push_back(all[index]);
    }
  }
}

const IndividualPtr& Archive::best_at(double resolution) const {
  return max_by(members_, [&](const IndividualPtr& one) { return one->terms.quality(resolution); });
}

}  // namespace mocd::memetic
