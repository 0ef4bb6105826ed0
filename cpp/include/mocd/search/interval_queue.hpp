#pragma once

// Selection in the default search: at which resolutions the next children are made, and from which
// parents.
//
// The resolutions that have had a child are called *tried*. They cut the axis of γ into intervals.
// The highest possible Q(γ) is convex in γ, since it is the maximum of straight lines. So if the
// partitions at the two ends of an interval are the best there, no partition lies above the chord
// between them. The *gap* of the interval is the greatest height of that chord above the archive's
// envelope. A child at that place splits the interval, and leaves two gaps of about a quarter of
// the size. That is dichotomic search (Aneja and Nair 1979).
//
// But the ends are only the best partitions that are known. So an interval also has a *hope*, which
// is what the last children at its ends have gained. The queue ranks the intervals by
//
//     √(gap + hope) × its width × (the demand for its γ)² / the work of a child there
//
// An interval is *open* while the front is incomplete in it. The search first *explores* the open
// intervals, and then *improves* those of the highest rank for as long as its budget lasts.
//
// The queue sees only the lines `Terms::quality(γ)`. So it can as well sweep the weight of one
// objective against any other.

#include <cstddef>
#include <vector>

#include "mocd/base/tuning.hpp"
#include "mocd/search/archive.hpp"

namespace mocd::memetic {

/// An interval with a larger gap is open. The true loss in it is at most about half of the gap.
inline const Tunable<double> kMaxGap{"max_gap", 0.0035, 1e-6};
/// A gain in Q up to this counts as none, also in the passes of `leiden`.
inline const Tunable<double> kMinGain{"min_gain", 1e-5, 1e-12};
/// The matings that run side by side. It is a constant, so that no result depends on the threads.
inline const Tunable<int> kMatingsAtOnce{"matings_at_once", 8, 1, 1024};
/// A mating's further parents come from resolutions that lie this factor apart.
inline const Tunable<double> kParentSpacing{"parent_spacing", 1.54, 1, 16};
/// Much finer partitions join the parents if they have fewer effective communities (1 / f2) than
/// this. Measured: without them, the front trails Leiden at a fifth more resolutions.
inline const Tunable<double> kFinerParentCommunities{"finer_parent_communities", 50};

/// The resolutions that users ask for.
struct Demand {
  /// The one that has a child in every generation.
  double main = 1;
  /// The usual ones. Outside them, the demand falls in proportion to γ or to 1/γ.
  double low = 1.0 / 8;
  double high = 128;
  /// Whether the archive starts with the partition of the lowest f2, as the singletons are.
  bool knows_finest = true;

  [[nodiscard]] double at(double resolution) const {
    return std::min({1.0, resolution / low, high / resolution});
  }
};

/// The resolution at which one child is to be good.
struct Target {
  double resolution;
  /// The archive's best partition at this resolution. The child is to beat it.
  IndividualPtr incumbent;
};

/// Targets that lie close enough together to share their parents.
struct Mating {
  /// The targets, from fine to coarse.
  std::vector<Target> targets;
  /// The parents, which include the incumbents.
  Individuals parents{};
  /// Whether the targets lie in an open interval, so that no parent is good there.
  bool explores = false;
  /// Whether the last children near a target have gained nothing, so that more must be tried.
  bool is_thorough = false;
  double expected_work = 0;
};

class IntervalQueue {
 public:
  /// γ = 1 and the main resolution count as tried. `work` is a guess at that of one child.
  IntervalQueue(const Demand& demand, double work, const Tuning& tuning);

  /// Counts a resolution as tried, because a partition was found there without a mating.
  void add_tried(double resolution, double work) { record({resolution, tuning_[kMaxGap], work}); }

  /// The matings for the open intervals of the highest rank. There are none if none is open.
  [[nodiscard]] std::vector<Mating> explore(const Archive& archive) const;

  /// The matings for the main resolution, and for the intervals of the highest rank. They are
  /// expected to take at most `work`, unless the main resolution alone takes more. Each has
  /// `parents` − 1 parents from nearby resolutions.
  [[nodiscard]] std::vector<Mating> improve(const Archive& archive, double work,
                                            std::size_t parents) const;

  /// Records a mating and its work, once its children are in the archive. Returns whether the best
  /// quality has risen at any of its targets.
  bool review(const Mating& mating, double work, const Archive& archive);

  /// The tried resolutions, from low to high, each with its best partition.
  [[nodiscard]] std::vector<Target> tried(const Archive& archive) const;

 private:
  struct Tried {
    double resolution;
    /// What the last child there has gained, and its share of the work of its mating.
    double gain;
    double work;
  };
  struct Interval;

  [[nodiscard]] Interval interval_below(std::size_t end, const Archive& archive) const;
  [[nodiscard]] std::vector<Interval> ranked(const Archive& archive) const;
  void add_nearby_parents(const Archive& archive, std::size_t count, Mating& mating) const;
  void record(const Tried& latest);

  Demand demand_;
  const Tuning& tuning_;
  /// By rising resolution.
  std::vector<Tried> tried_;
};

}  // namespace mocd::memetic
