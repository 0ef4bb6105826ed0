#pragma once

#include <cstddef>
#include <memory>
#include <tuple>
#include <vector>

#include "mocd/base/random.hpp"
#include "mocd/graph/packed_labels.hpp"
#include "mocd/quality/problem.hpp"

namespace mocd::cacd {

struct Individual {
  PackedLabels<Node> genes;
  Terms terms;

  auto fields() { return std::tie(genes, terms); }
};

using IndividualPtr = std::shared_ptr<const Individual>;

/// One whole conical-area population: an individual for each cone, and an ideal point.
class Island {
 public:
  explicit Island(std::size_t cone_count) : incumbents_(cone_count), changed_(cone_count) {}

  /// Gives each cone the best of `population` inside it, and the cones left empty the others.
  void settle(const std::vector<IndividualPtr>& population);

  /// Offers a newcomer. It takes its cone from an incumbent that lies outside it, or leaves more
  /// area.
  void offer(IndividualPtr newcomer);

  /// A binary tournament by conical area among the cones [begin, end).
  const Individual& pick(std::size_t begin, std::size_t end, Random& random) const;

  [[nodiscard]] const IndividualPtr& incumbent(std::size_t cone) const { return incumbents_[cone]; }
  [[nodiscard]] bool changed(std::size_t cone) const { return changed_[cone] != 0; }
  void forget_changes() { changed_.assign(incumbents_.size(), 0); }

  /// Writes or reads the changes, so that another rank's copy can follow.
  template <class Message>
  void transfer_changes(Message& message) {
    message(ideal_, changed_);
    for (std::size_t place = 0; place < incumbents_.size(); ++place) {
      if (changed(place)) {
        message(incumbents_[place]);
      }
    }
  }

 private:
  [[nodiscard]] std::size_t cone(const Individual& individual) const;
  [[nodiscard]] double area(const Individual& individual) const;
  void lower_ideal(const Individual& individual);

  std::vector<IndividualPtr> incumbents_;
  std::vector<std::uint8_t> changed_;
  Point ideal_;
};

}  // namespace mocd::cacd
