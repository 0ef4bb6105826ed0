#pragma once

#include <cstdint>
#include <vector>

#include "mocd/algorithms/memetic/archive.hpp"
#include "mocd/algorithms/memetic/crossover.hpp"
#include "mocd/leiden/leiden.hpp"
#include "mocd/operators/region_choice.hpp"
#include "mocd/search/breeding.hpp"

namespace mocd::memetic {

/// The order for the children of one band of resolutions.
struct Mating {
  struct Aim {
    double resolution;
    /// The best at this resolution, which the child is to improve on.
    IndividualPtr holder;
  };

  /// Fine to coarse.
  std::vector<Aim> aims;
  /// All that take part, the holders and the sides of the gap too.
  std::vector<IndividualPtr> parents;
  /// Two that follow each other on the envelope, but lie far apart. Null if there are none.
  IndividualPtr coarse_side;
  IndividualPtr fine_side;
  /// Where gains have become rare, a partition found from scratch joins the parents, and a child
  /// takes back each region in which its holder was better.
  bool thorough = false;
};

/// Makes the memetic variant's partitions. One object serves one thread.
class Breeder {
 public:
  Breeder(const Problem& problem, const Breeding& breeding, const Limits& limits, Workers& workers)
      : problem_(problem),
        breeding_(breeding),
        limits_(limits),
        effort_(workers),
        leiden_(effort_, least_batched(problem)),
        scaffold_(effort_, leiden_),
        crossover_(problem, scaffold_, leiden_, effort_) {}

  /// Scores and packs a partition as it is.
  IndividualPtr score(Labels labels);

  /// The same, if it keeps the limits and the pins.
  IndividualPtr adopt(Labels labels);

  /// The same after repair, with so many tries, and a pass within the limits.
  IndividualPtr adopt_repaired(Labels labels, double resolution, int tries, Random& random);

  /// One Leiden pass that heeds the greatest size and no other limit.
  void improve(Labels& labels, double resolution, Random& random);

  /// Starts a line of ever coarser partitions from singletons. It lasts until the next mating.
  void start_line();
  /// The line's next partition: the same pass from the last one, but on the top of a scaffold that
  /// grows with the communities.
  Labels continue_line(double resolution, Random& random);

  /// One plain pass that heeds no limit.
  void improve_freely(Labels& labels, double resolution, Random& random);

  /// A child for each aim, and one for the gap.
  std::vector<IndividualPtr> breed(const Mating& mating, Random& random);

  Effort& effort() { return effort_; }

  static constexpr int kUsualTries = 6;

 private:
  /// The children of a generation keep the threads busy, unless the graph is large.
  static std::size_t least_batched(const Problem& problem) {
    return Effort::of_pass(problem) < kManyArcs ? LocalSearch::kNeverBatched
                                                : LocalSearch::kLeastWorthBatches;
  }

  /// The other limits would stop small communities from ever forming, so repair brings them in.
  [[nodiscard]] Aim free_aim(double resolution, Heat heat = {}) const;
  bool bring_within_limits(Labels& labels, double resolution, int tries, Random& random);
  IndividualPtr find_outsider(double resolution, Random& random);
  Labels vary_freely(const Mating::Aim& aim, bool thorough, Random& random);
  Labels vary_within_limits(const Mating::Aim& aim, std::vector<IndividualPtr> parents,
                            Random& random);
  IndividualPtr finish(Labels child, const Mating::Aim& aim, bool thorough, Random& random);

  const Problem& problem_;
  const Breeding& breeding_;
  const Limits& limits_;
  Effort effort_;
  Leiden leiden_;
  Scaffold scaffold_;
  Crossover crossover_;
  RegionChoice choose_regions_;
  /// At the scaffold's top.
  Labels line_;
  Buffer<Node> scratch_;
};

}  // namespace mocd::memetic
