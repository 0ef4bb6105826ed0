// The ranking of the intervals, which the header describes, and the matings that follow from it. It
// uses arithmetic and square roots alone, which give the same bits on every platform.

#include "mocd/search/interval_queue.hpp"

#include <algorithm>
#include <cmath>

#include "mocd/leiden/local_moving.hpp"

namespace mocd::memetic {
namespace {

/// Of a wider interval, only the part with this span that is nearest to γ = 1 counts.
constexpr double kWidest = 16;

/// The place where the envelope is farthest from the chord of an interval.
struct Gap {
  double height = 0;
  double resolution = 0;
};

/// The gap between `low` and `high`. Above the highest tried resolution, the chord runs parallel to
/// the line of the finest partition.
Gap gap_between(double low, double high, const Archive& archive) {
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
double between(double from, double to, double share) {
  constexpr int kBits = 6;
  double factor = to / from;
  for (int bit = 0; bit < kBits; ++bit) {
    from *= share >= 1 ? factor : 1;
    share = 2 * (share - std::floor(share));
    factor = std::sqrt(factor);
  }
  return from;
}

void add_parent(const IndividualPtr& parent, Mating& mating) {
  if (std::find(mating.parents.begin(), mating.parents.end(), parent) == mating.parents.end()) {
    mating.parents.push_back(parent);
  }
}

}  // namespace

struct IntervalQueue::Interval {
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

IntervalQueue::IntervalQueue(const Demand& demand, double work, const Tuning& tuning)
    : demand_(demand), tuning_(tuning) {
  add_tried(1, work);
  add_tried(demand.main, work);
}

/// The interval that ends at the tried resolution with this index, or the highest one.
IntervalQueue::Interval IntervalQueue::interval_below(std::size_t end,
                                                      const Archive& archive) const {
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
  // The gaps must be small up to three octaves beyond the usual resolutions, and ever less so from
  // there. Stability also needs neighbours on the front whose f2, or whose γ, are not far apart.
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

std::vector<IntervalQueue::Interval> IntervalQueue::ranked(const Archive& archive) const {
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

std::vector<Mating> IntervalQueue::explore(const Archive& archive) const {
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
    add_parent(archive.best_at(mating.targets.front().resolution * kPastTheTie), mating);
    add_parent(archive.best_at(mating.targets.back().resolution / kPastTheTie), mating);
    for (const Target& target : mating.targets) {
      add_parent(target.incumbent, mating);
    }
    return mating;
  });
}

std::vector<Mating> IntervalQueue::improve(const Archive& archive, double work,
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
    add_parent(mating->targets.back().incumbent, *mating);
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

/// Adds the best partitions at `count` resolutions, alternately above and below the targets.
///
/// A few large communities can be recombined in only a few ways. So the best partitions at 3, 9 and
/// 27 times the resolution are added too, as long as they have few communities themselves.
void IntervalQueue::add_nearby_parents(const Archive& archive, std::size_t count,
                                       Mating& mating) const {
  const double centre =
      std::sqrt(mating.targets.front().resolution * mating.targets.back().resolution);
  double factor = 1;
  for (std::size_t index = 0; index < count; ++index) {
    factor *= index % 2 == 0 ? tuning_[kParentSpacing] : 1;
    add_parent(archive.best_at(index % 2 == 0 ? centre * factor : centre / factor), mating);
  }
  for (const double multiple : {3, 9, 27}) {
    if (const IndividualPtr& finer = archive.best_at(multiple * centre);
        finer->terms.inter * tuning_[kFinerParentCommunities] > 1) {
      add_parent(finer, mating);
    }
  }
}

bool IntervalQueue::review(const Mating& mating, double work, const Archive& archive) {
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

void IntervalQueue::record(const Tried& latest) {
  const auto place = std::lower_bound(tried_.begin(), tried_.end(), latest,
                                      by([](const Tried& one) { return one.resolution; }));
  if (place != tried_.end() && place->resolution == latest.resolution) {
    *place = latest;
  } else {
    tried_.insert(place, latest);
  }
}

std::vector<Target> IntervalQueue::tried(const Archive& archive) const {
  return mapped(tried_, [&](const Tried& one) {
    return Target{one.resolution, archive.best_at(one.resolution)};
  });
}

}  // namespace mocd::memetic
