#pragma once

#include <cstdint>
#include <vector>

#include "mocd/algorithms/memetic/archive.hpp"
#include "mocd/leiden/leiden.hpp"
#include "mocd/operators/agreement_crossover.hpp"
#include "mocd/operators/region_choice.hpp"
#include "mocd/search/breeding.hpp"

namespace mocd::memetic {

/// The order for one child.
struct Mating {
  double resolution = 1;
  /// The first is the best at this resolution, which the child is to improve on.
  std::vector<IndividualPtr> parents;
  /// Whether a partition found from scratch joins them.
  bool outsider = false;
};

/// Makes the memetic variant's partitions. One object serves one thread.
class Breeder {
 public:
  Breeder(const Problem& problem, const Breeding& breeding, const Limits& limits, Workers& workers)
      : problem_(problem),
        breeding_(breeding),
        limits_(limits),
        effort_(workers),
        leiden_(effort_) {}

  /// Scores and packs a partition as it is.
  IndividualPtr score(Labels labels);

  /// The same, if it keeps the limits and the pins.
  IndividualPtr adopt(Labels labels);

  /// The same after repair, with so many tries, and a pass within the limits.
  IndividualPtr adopt_repaired(Labels labels, double resolution, int tries, Random& random);

  /// One Leiden pass that heeds the greatest size and no other limit.
  void improve(Labels& labels, double resolution, bool anneal, Random& random);

  /// The same, with each community kept together.
  void merge(Labels& labels, double resolution, Random& random);

  /// One plain pass that heeds no limit.
  void improve_freely(Labels& labels, double resolution, Random& random);

  IndividualPtr breed(const Mating& mating, Random& random);

  Effort& effort() { return effort_; }

  static constexpr int kUsualTries = 6;

 private:
  /// The other limits would stop small communities from ever forming, so repair brings them in.
  [[nodiscard]] Aim free_aim(double resolution, double heat) const;
  bool bring_within_limits(Labels& labels, double resolution, int tries, Random& random);
  void vary_freely(const Mating& mating, Random& random);
  void vary_within_limits(const Mating& mating, Random& random);
  void cross(const Mating& mating, Random& random);
  /// Puts the groups on which the parents agree into the child, and returns their number.
  Node find_groups(const Mating& mating, bool outsider, Random& random);
  void mutate(const Mating& mating, Random& random);

  const Problem& problem_;
  const Breeding& breeding_;
  const Limits& limits_;
  Effort effort_;
  Leiden leiden_;
  AgreementCrossover crossover_;
  RegionChoice choose_regions_;
  Labels parent_;
  Labels child_;
  Buffer<Node> scratch_;
};

}  // namespace mocd::memetic
