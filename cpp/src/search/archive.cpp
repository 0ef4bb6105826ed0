// Scoring individuals, sending them between ranks, and the rule of survival that the header
// describes.

#include "mocd/search/archive.hpp"

#include <algorithm>

#include "mocd/quality/envelope.hpp"
#include "mocd/quality/pareto.hpp"

namespace mocd::memetic {

IndividualPtr make_individual(const Problem& problem, Labels& labels, Scheduler& scheduler,
                              bool is_connected) {
  Buffer<Node> scratch;
  const Node count = compact_labels(labels, scratch, scheduler);
  auto individual = std::make_shared<Individual>();
  individual->community_count = count;
  individual->is_connected = is_connected;
  individual->labels.assign(labels.data(), labels.size(), count);
  individual->terms = problem.terms(labels, count, scheduler);
  return individual;
}

std::vector<IndividualPtr> joined(const std::vector<std::vector<IndividualPtr>>& lists) {
  std::vector<IndividualPtr> all;
  for (const std::vector<IndividualPtr>& list : lists) {
    all.insert(all.end(), list.begin(), list.end());
  }
  return all;
}

void write_individuals(const std::vector<IndividualPtr>& individuals, Writer& writer) {
  writer(individuals.size() - std::count(individuals.begin(), individuals.end(), nullptr));
  for (const IndividualPtr& individual : individuals) {
    if (individual) {
      writer(individual->community_count, individual->terms, individual->is_connected);
      individual->labels.write(writer);
    }
  }
}

std::vector<IndividualPtr> read_individuals(Reader& reader) {
  std::size_t count = 0;
  reader(count);
  std::vector<IndividualPtr> individuals(count);
  for (IndividualPtr& place : individuals) {
    const auto individual = std::make_shared<Individual>();
    reader(individual->community_count, individual->terms, individual->is_connected);
    individual->labels.read(reader);
    place = individual;
  }
  return individuals;
}

void Archive::add(const std::vector<IndividualPtr>& newcomers) {
  std::vector<IndividualPtr> all = newcomers;
  all.erase(std::remove(all.begin(), all.end(), nullptr), all.end());
  all.insert(all.end(), members_.begin(), members_.end());
  std::vector<Point> points;
  points.reserve(all.size());
  for (const IndividualPtr& individual : all) {
    points.push_back(individual->terms.point());
  }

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
  return *std::max_element(
      members_.begin(), members_.end(), [&](const auto& left, const auto& right) {
        return left->terms.quality(resolution) < right->terms.quality(resolution);
      });
}

}  // namespace mocd::memetic
