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
// objective against any other. It uses arithmetic and square roots alone, which give the same bits
// on every platform.

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <vector>

#include "mocd/base/tuning.hpp"
#include "mocd/leiden/local_moving.hpp"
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

  void add_parent(const IndividualPtr& parent) {
    if (std::find(parents.begin(), parents.end(), parent) == parents.end()) {
      parents.push_back(parent);
    }
  }
};

class IntervalQueue {
 public:
  /// γ = 1 and the main resolution count as tried. `work` is a guess at that of one child.
  IntervalQueue(const Demand& demand, double work, const Tuning& tuning)
      : demand_(demand), tuning_(tuning) {
    add_tried(1, work);
    add_tried(demand.main, work);
  }

  /// Counts a resolution as tried, because a partition was found there without a mating.
  void add_tried(double resolution, double work) { record({resolution, tuning_[kMaxGap], work}); }

  /// The matings for the open intervals of the highest rank. There are none if none is open.
  [[nodiscard]] std::vector<Mating> explore(const Archive& archive) const {
    std::vector<Interval> open = ranked(archive);
    erase_where(open, [](const Interval& one) { return !one.is_open; });
    open.resize(std::min<std::size_t>(open.size(), tuning_[kMatingsAtOnce]));
    return mapped(open, [&](const Interval& interval) {
      // If a few pieces will do, all are cut at once, which takes fewer children than halving does.
      constexpr double kMostPieces = 5;
      const double needed = std::ceil(1.1 * interval.pieces);
      const int pieces = needed > 2 && needed <= kMostPieces && !std::isinf(interval.high)
                             ? static_cast<int>(needed)
                             : 2;
      Mating mating{{}, {}, true, false, interval.work * (pieces - 1)};
      for (int cut = pieces - 2; cut > -pieces; cut -= 2) {
        const double end = std::clamp(cut > 0 ? interval.high : interval.low,
                                      interval.target / kWidest, interval.target * kWidest);
        const double resolution = between(interval.target, end, std::abs(cut) / (1.0 * pieces));
        mating.targets.push_back({resolution, archive.best_at(resolution)});
      }
      // A target may lie where two partitions tie. Both become parents, and the finer comes first.
      constexpr double kPastTheTie = 1.001;
      mating.add_parent(archive.best_at(mating.targets.front().resolution * kPastTheTie));
      mating.add_parent(archive.best_at(mating.targets.back().resolution / kPastTheTie));
      for (const Target& target : mating.targets) {
        mating.add_parent(target.incumbent);
      }
      return mating;
    });
  }

  /// The matings for the main resolution, and for the intervals of the highest rank. They are
  /// expected to take at most `work`, unless the main resolution alone takes more. Each has
  /// `parents` − 1 parents from nearby resolutions.
  [[nodiscard]] std::vector<Mating> improve(const Archive& archive, double work,
                                            std::size_t parents) const {
    std::vector<Interval> intervals = ranked(archive);
    const Tried& main = *std::find_if(tried_.begin(), tried_.end(), [&](const Tried& one) {
      return one.resolution == demand_.main;
    });
    intervals.insert(intervals.begin(),
                     {0, 0, main.resolution, 0, false, main.gain <= tuning_[kMinGain], main.work});

    // A mating has up to two targets within an octave. Any others there wait for its children.
    std::vector<Mating> matings;
    for (const Interval& interval : intervals) {
      auto mating = std::find_if(matings.begin(), matings.end(), [&](const Mating& one) {
        const double ratio = one.targets.front().resolution / interval.target;
        return std::max(ratio, 1 / ratio) < 2;
      });
      const bool has_room = mating != matings.end()
                                ? mating->targets.size() < 2
                                : static_cast<int>(matings.size()) < tuning_[kMatingsAtOnce];
      if (!has_room || (interval.work > work && !matings.empty())) {
        continue;
      }
      if (mating == matings.end()) {
        mating = matings.insert(mating, Mating{});
      }
      mating->targets.push_back({interval.target, archive.best_at(interval.target)});
      mating->add_parent(mating->targets.back().incumbent);
      mating->is_thorough |= interval.is_stuck;
      mating->expected_work += interval.work;
      work -= interval.work;
    }
    for (Mating& mating : matings) {
      stable_sort_by(mating.targets, [](const Target& one) { return -one.resolution; });
      add_nearby_parents(archive, parents - 1, mating);
    }
    return matings;
  }

  /// Records a mating and its work, once its children are in the archive. Returns whether the best
  /// quality has risen at any of its targets.
  bool review(const Mating& mating, double work, const Archive& archive) {
    bool has_gained = false;
    for (const auto& [resolution, incumbent] : mating.targets) {
      const double gain = archive.best_quality(resolution) - incumbent->terms.quality(resolution);
      has_gained |= gain * demand_.at(resolution) > tuning_[kMinGain];
      record({resolution, gain, std::max(work, 1.0) / static_cast<double>(mating.targets.size())});
    }
    // A long run would otherwise spend its time on ranking ever narrower intervals.
    constexpr std::size_t kMostTried = 256;
    if (!mating.explores && tried_.size() > kMostTried) {
      std::size_t index = 0;
      erase_where(tried_, [&](const Tried& one) {
        return ++index % 2 == 0 && one.resolution != 1 && one.resolution != demand_.main;
      });
    }
    return has_gained;
  }

  /// The tried resolutions, from low to high, each with its best partition.
  [[nodiscard]] std::vector<Target> tried(const Archive& archive) const {
    return mapped(tried_, [&](const Tried& one) {
      return Target{one.resolution, archive.best_at(one.resolution)};
    });
  }

 private:
  struct Tried {
    double resolution;
    /// What the last child there has gained, and its share of the work of its mating.
    double gain;
    double work;
  };

  struct Interval {
    double low;
    double high;
    /// Where a child would gain most.
    double target;
    /// About how many pieces it takes to close it. A gap falls with the square of the width.
    double pieces = 0;
    bool is_open = false;
    /// Whether the last children at both ends have gained nothing.
    bool is_stuck = false;
    double work = 0;
    double rank = 0;
  };

  /// Of a wider interval, only the part with this span that is nearest to γ = 1 counts.
  static constexpr double kWidest = 16;

  /// The place where the envelope is farthest from the chord of an interval.
  struct Gap {
    double height = 0;
    double resolution = 0;
  };

  /// The gap between `low` and `high`. Above the highest tried resolution, the chord runs parallel
  /// to the line of the finest partition.
  static Gap gap_between(double low, double high, const Archive& archive) {
    const Individuals& envelope = archive.envelope();
    const double at_low = archive.best_quality(low);
    const double slope = std::isinf(high) ? -envelope.back()->terms.inter
                                          : (archive.best_quality(high) - at_low) / (high - low);
    constexpr double kRounding = 1e-12;
    Gap gap;
    for (std::size_t finer = 1; finer < envelope.size(); ++finer) {
      const double corner = crossing_resolution(*envelope[finer - 1], *envelope[finer]);
      const double height =
          at_low + (slope * (corner - low)) - envelope[finer]->terms.quality(corner);
      if (corner > low && corner < std::min(high, kLargestResolution) &&
          height > std::max(gap.height, kRounding)) {
        gap = {height, corner};
      }
    }
    return gap;
  }

  /// The point that lies a share of the way from one resolution to another, on a logarithmic scale.
  static double between(double from, double to, double share) {
    constexpr int kBits = 6;
    double factor = to / from;
    for (int bit = 0; bit < kBits; ++bit) {
      from *= share >= 1 ? factor : 1;
      share = 2 * (share - std::floor(share));
      factor = std::sqrt(factor);
    }
    return from;
  }

  /// The interval that ends at the tried resolution with this index, or the highest one.
  [[nodiscard]] Interval interval_below(std::size_t end, const Archive& archive) const {
    const Tried& left = tried_[std::max<std::size_t>(end, 1) - 1];
    const Tried& right = tried_[std::min(end, tried_.size() - 1)];
    const double low = end == 0 ? 0 : left.resolution;
    const double high = end == tried_.size() ? HUGE_VAL : right.resolution;
    const double from = std::max(low, std::min(high, 1.0) / kWidest);
    const double to = std::min(high, std::max(low, 1.0) * kWidest);
    Interval interval{low, high, std::sqrt(from * to)};

    const Terms& coarse = archive.best_at(low)->terms;
    const Terms& fine = archive.best_at(std::min(high, kLargestResolution))->terms;
    if (&coarse == &archive.envelope().back()->terms && to / from >= kWidest &&
        (demand_.knows_finest || low > demand_.high || coarse.inter == 0)) {
      return interval;  // the finest partition is the best in all of it
    }
    // The gaps must be small up to three octaves beyond the usual resolutions, and ever less so
    // from there. Stability also needs neighbours on the front whose f2, or whose γ, are not far
    // apart.
    const Gap gap = gap_between(low, high, archive);
    const double demand_of_gap = demand_.at(gap.resolution);
    interval.pieces = std::sqrt(gap.height * std::min(1.0, 8 * demand_of_gap) / tuning_[kMaxGap]);
    if (gap.height > 0 && fine.inter > 0 && coarse.inter > fine.inter) {
      const auto pieces_to = [](double allowed, double ratio) {
        return (std::sqrt(ratio) - 1) / (std::sqrt(allowed) - 1);
      };
      const double by_scale = pieces_to(demand_of_gap == 1 ? 1.5 : 4, coarse.inter / fine.inter);
      interval.pieces = std::max(interval.pieces, std::min(by_scale, pieces_to(1.5, to / from)));
    }
    const bool is_unknown = to / from >= kWidest && demand_.at(interval.target) == 1;
    interval.is_open = interval.pieces > 1 || is_unknown;
    interval.is_stuck = std::max(left.gain, right.gain) <= tuning_[kMinGain];
    interval.work = (left.work + right.work) / 2;

    const double hope = std::min(left.gain, right.gain) + tuning_[kMinGain];
    if (gap.height > (interval.is_open ? 0 : hope)) {
      interval.target = gap.resolution;
    }
    const double demand = demand_.at(interval.target);
    const double width = std::sqrt(std::sqrt(to / from)) - 1;
    interval.rank = std::sqrt(gap.height + hope) * width * demand * demand / interval.work;
    return interval;
  }

  [[nodiscard]] std::vector<Interval> ranked(const Archive& archive) const {
    std::vector<Interval> intervals;
    for (std::size_t end = 0; end <= tried_.size(); ++end) {
      intervals.push_back(interval_below(end, archive));
    }
    erase_where(intervals, [](const Interval& one) {
      return !(one.rank > 0) || one.target * kLargestResolution < 1;
    });
    stable_sort_by(intervals, [](const Interval& one) { return -one.rank; });
    return intervals;
  }

  /// Adds the best partitions at `count` resolutions, alternately above and below the targets.
  ///
  /// A few large communities can be recombined in only a few ways. So the best partitions at 3, 9
  /// and 27 times the resolution are added too, as long as they have few communities themselves.
  void add_nearby_parents(const Archive& archive, std::size_t count, Mating& mating) const {
    const double centre =
        std::sqrt(mating.targets.front().resolution * mating.targets.back().resolution);
    double factor = 1;
    for (std::size_t index = 0; index < count; ++index) {
      factor *= index % 2 == 0 ? tuning_[kParentSpacing] : 1;
      mating.add_parent(archive.best_at(index % 2 == 0 ? centre * factor : centre / factor));
    }
    for (const double multiple : {3, 9, 27}) {
      if (const IndividualPtr& finer = archive.best_at(multiple * centre);
          finer->terms.inter * tuning_[kFinerParentCommunities] > 1) {
        mating.add_parent(finer);
      }
    }
  }

  void record(const Tried& latest) {
    const auto place = std::lower_bound(tried_.begin(), tried_.end(), latest,
                                        by([](const Tried& one) { return one.resolution; }));
    if (place != tried_.end() && place->resolution == latest.resolution) {
      *place = latest;
    } else {
      tried_.insert(place, latest);
    }
  }

  Demand demand_;
  const Tuning& tuning_;
  /// By rising resolution.
  std::vector<Tried> tried_;
};

}  // namespace mocd::memetic
