#pragma once

#include <cstddef>
#include <memory>
#include <vector>

#include "mocd/base/random.hpp"
#include "mocd/graph/packed_labels.hpp"
#include "mocd/parallel/communicator.hpp"
#include "mocd/quality/problem.hpp"

namespace mocd::cacd {

struct Individual {
  PackedLabels<Node> genes;
  Terms terms;
};

using IndividualPtr = std::shared_ptr<const Individual>;

/// One whole conical-area population: an individual for each cone, and an ideal point.
class Island {
 public:
  /// Gives each cone the best of `population` inside it, and the cones left empty the others.
  void settle(const std::vector<IndividualPtr>& population);

  /// The newcomer takes its cone from an incumbent that lies outside it, or leaves more area.
  void offer(IndividualPtr newcomer);

  /// A binary tournament by conical area among the cones [begin, end).
  const Individual& pick(std::size_t begin, std::size_t end, Random& random) const;

  [[nodiscard]] const IndividualPtr& incumbent(std::size_t cone) const { return incumbents_[cone]; }
  [[nodiscard]] bool changed(std::size_t cone) const { return changed_[cone]; }
  void forget_changes() { changed_.assign(incumbents_.size(), false); }

  /// The changes, so that another rank's copy can follow.
  void write_changes(Writer& writer) const;
  void read_changes(Reader& reader, std::size_t cone_count);

 private:
  [[nodiscard]] std::size_t cone(const Individual& individual) const;
  [[nodiscard]] double area(const Individual& individual) const;
  void lower_ideal(const Individual& individual);

  std::vector<IndividualPtr> incumbents_;
  std::vector<bool> changed_;
  Point ideal_;
};

}  // namespace mocd::cacd
