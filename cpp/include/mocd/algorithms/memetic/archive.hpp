#pragma once

#include <cstddef>
#include <memory>
#include <vector>

#include "mocd/partition/packed_labels.hpp"
#include "mocd/problem/problem.hpp"

namespace mocd::memetic {

struct Individual {
  PackedLabels<Node> labels;
  Node community_count = 0;
  Terms terms;
};

/// The resolution at which two partitions have one quality.
inline double level_at(const Individual& coarse, const Individual& fine) {
  return (fine.terms.intra - coarse.terms.intra) / (coarse.terms.inter - fine.terms.inter);
}

/// Null stands for an attempt that could not keep the limits; everything here passes over it.
using IndividualPtr = std::shared_ptr<const Individual>;

/// Numbers the labels without gaps, and scores and packs them.
IndividualPtr make_individual(const Problem& problem, Labels& labels, Workers& workers);

std::vector<IndividualPtr> joined(const std::vector<std::vector<IndividualPtr>>& lists);

void write_individuals(const std::vector<IndividualPtr>& individuals, Writer& writer);
std::vector<IndividualPtr> read_individuals(Reader& reader);

/// The non-dominated partitions found so far, coarse to fine.
class Archive {
 public:
  explicit Archive(std::size_t capacity) : capacity_(capacity) {}

  /// A partition that is the best at some γ always survives. The rest of the room goes by crowding.
  /// A newcomer replaces a member that scores the same, so that the search can cross a plateau.
  void add(const std::vector<IndividualPtr>& newcomers);

  [[nodiscard]] const std::vector<IndividualPtr>& members() const { return members_; }
  [[nodiscard]] const IndividualPtr& best_at(double resolution) const;
  /// The members that are the best at some γ, coarse to fine.
  [[nodiscard]] const std::vector<IndividualPtr>& envelope() const { return envelope_; }

 private:
  std::size_t capacity_;
  std::vector<IndividualPtr> members_;
  std::vector<IndividualPtr> envelope_;
};

}  // namespace mocd::memetic
