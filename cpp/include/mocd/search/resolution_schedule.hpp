#pragma once

// Selection in the default search: which resolutions get children in each generation, and from
// which parents.
//
// The range of resolutions is divided into *bands* of one octave (a factor of 2), centred on the
// powers of 2. When a band is due, it has one mating:
//
//   - Its *targets* are usually two resolutions, a quarter of an octave on either side of a centre.
//     That centre shifts from one mating to the next, so that in time they cover the whole band.
//   - Its parents are the archive's best partitions at the targets, and at resolutions a little
//     above and below. These are alike, but come from different sweeps of the initial population.
//
// The bands from 1/8 to 128, which users select from most, are due in every generation, and the
// others less often. A mating has *failed* if the archive's best quality has risen at none of its
// targets. After some failures, the band's matings become thorough (see breeder.hpp). After many in
// all but the outermost bands, the search has stalled. Under the Potts model, the usual bands have
// no upper end, and a band's first mating is thorough too, unless the graph is large.

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <iterator>
#include <limits>
#include <optional>
#include <vector>

#include "mocd/base/tuning.hpp"
#include "mocd/search/archive.hpp"
#include "mocd/search/breeder.hpp"
#include "mocd/search/resolution_range.hpp"

namespace mocd::memetic {

/// A mating has failed if it raises Q by no more than this at each of its resolutions.
inline const Tunable<double> kMinMatingGain{"min_mating_gain", 1e-5};
/// After this many failures in a row, a band's matings are thorough. Measured: a thorough mating
/// costs twice as much, and the known optima of small graphs are missed without it.
inline const Tunable<int> kFailuresUntilThorough{"failures_until_thorough", 2};
/// The generations between two matings of any other inner band. Measured: against 1, this gains a
/// percentage point in the share of usual resolutions.
inline const Tunable<double> kUnusualPeriod{"unusual_period", 2, 1};
/// The generations between two matings of an outer band.
inline const Tunable<double> kOuterPeriod{"outer_period", 6, 1};
/// Each outer band has its first mating this many generations after its inner neighbour.
inline const Tunable<double> kOuterDelay{"outer_delay", 1.5};
/// The resolutions that a mating's further parents come from are this many sixteenths of an
/// octave apart.
inline const Tunable<int> kParentSpacing{"parent_spacing", 10, 1, 64};
/// Much finer partitions join the parents if they have fewer effective communities (1 / f2) than
/// this. Measured: without them, the front trails Leiden at about a third more resolutions.
inline const Tunable<double> kFinerParentCommunities{"finer_parent_communities", 50};
/// Two successive best partitions are blended if their f1 differs by more than this.
/// Measured: without blends, Q can be 0.007 lower between the two.
inline const Tunable<double> kMinBlendedJump{"min_blended_jump", 0.03};

/// How far a band's n-th mating is shifted from the band's centre, in sixteenths of an octave. Each
/// shift halves the gaps that the earlier targets have left. Without shifts, the front trails
/// Leiden between the targets by up to 0.001.
inline int shift_of(unsigned mating) {
  constexpr int kShifts[] = {0, 4, -6, 6, -1, 3, -3, 1};
  return kShifts[mating % std::size(kShifts)];
}

/// A quarter of an octave above and below `centre`, in falling order. Users ask for plain
/// modularity most often, so its band always has a target at γ = 1 too.
inline std::vector<double> resolutions_around(double centre, double band) {
  std::vector<double> resolutions{centre * sixteenths_of_octave(4),
                                  centre * sixteenths_of_octave(-4)};
  const auto near_one = [](double resolution) { return std::abs(resolution - 1) < 0.01; };
  if (band == 1 && std::none_of(resolutions.begin(), resolutions.end(), near_one)) {
    resolutions.push_back(1);
    std::sort(resolutions.rbegin(), resolutions.rend());
  }
  return resolutions;
}

inline void add_parent(const IndividualPtr& parent, Mating& mating) {
  if (std::find(mating.parents.begin(), mating.parents.end(), parent) == mating.parents.end()) {
    mating.parents.push_back(parent);
  }
}

/// Adds the best partitions at `count` resolutions, alternately above and below `centre`.
///
/// A few large communities can be recombined in only a few ways. So the best partitions at 3, 9 and
/// 27 times the resolution are added too, as long as they have few communities themselves.
inline void add_nearby_parents(const Archive& archive, double centre, std::size_t count,
                               const Tuning& tuning, Random& random, Mating& mating) {
  int side = random.chance(0.5) ? 1 : -1;
  for (int index = 0; index < static_cast<int>(count); ++index, side = -side) {
    const int distance = tuning[kParentSpacing] * (1 + (index / 2));
    add_parent(archive.best_at(centre * sixteenths_of_octave(side * distance)), mating);
  }
  for (const double factor : {3, 9, 27}) {
    if (const IndividualPtr& finer = archive.best_at(factor * centre);
        finer->terms.inter * tuning[kFinerParentCommunities] > 1) {
      add_parent(finer, mating);
    }
  }
}

/// Looks within half an octave of `centre` for a resolution at which the best partition jumps to a
/// very different one. The two sides of the widest jump become parents, to be blended.
inline void add_widest_jump(const Archive& archive, double centre, const Tuning& tuning,
                            Mating& mating) {
  const Individuals& envelope = archive.envelope();
  double widest = tuning[kMinBlendedJump];
  for (std::size_t finer = 1; finer < envelope.size(); ++finer) {
    const double width = envelope[finer]->terms.intra - envelope[finer - 1]->terms.intra;
    const double ratio = crossing_resolution(*envelope[finer - 1], *envelope[finer]) / centre;
    if (width > widest && std::max(ratio, 1 / ratio) < std::sqrt(2.0)) {
      widest = width;
      mating.coarse_side = envelope[finer - 1];
      mating.fine_side = envelope[finer];
    }
  }
  if (mating.coarse_side) {
    add_parent(mating.coarse_side, mating);
    add_parent(mating.fine_side, mating);
  }
}

class ResolutionSchedule {
 public:
  /// The bands reach down to just past the coarsest split in `archive`. `requested` adds a band of
  /// just that resolution.
  ResolutionSchedule(const ResolutionRange& range, const Archive& archive,
                     std::optional<double> requested, const Tuning& tuning)
      : tuning_(tuning), range_(range) {
    if (requested) {
      bands_.push_back(
          {std::clamp(*requested, 1 / kLargestResolution, kLargestResolution), Kind::kRequested});
    }
    const IndividualPtr& coarsest = archive.members().front();
    const IndividualPtr& finest = archive.members().back();
    // The even steps are the powers of 2.
    for (int step = range.finest() & ~1; step >= range.coarsest(); step -= 2) {
      const double resolution = resolution_of_step(step);
      const IndividualPtr& best = archive.best_at(resolution);
      const bool coarse_end =
          step < 0 && best->terms.intra < coarsest->terms.intra + tuning[kOuterCut];
      const bool fine_end =
          step > 0 && (best == finest ||
                       (range.has_tiny_communities(resolution) && !range.is_usual(resolution)));
      bands_.push_back({resolution, coarse_end || fine_end ? Kind::kOuter : Kind::kInner});
      // One band lies past the coarsest split found so far, so that coarser ones can be found.
      if (step <= 0 && archive.best_at(2 * resolution) == coarsest) {
        break;
      }
    }
    delay_outer_bands();
  }

  /// The matings of the next generation, of which there is at least one. That of the requested
  /// resolution comes first. If more than `most` are due, those nearest to γ = 1 are taken, and the
  /// others stay due. If `most` is 0, the one mating has a single target.
  std::vector<Mating> plan(const Archive& archive, std::size_t parents, Random& random,
                           std::size_t most = std::numeric_limits<std::size_t>::max()) {
    const auto sooner = by([](const Band& band) { return band.due; });
    generation_end_ = std::min_element(bands_.begin(), bands_.end(), sooner)->due + 1;
    std::vector<Mating> matings;
    for (Band* const due : due_bands(most)) {
      Band& band = *due;
      const bool requested = band.kind == Kind::kRequested;
      const bool starts_afresh = band.matings == 0 && range_.needs_fresh_starts();
      const double centre =
          band.resolution * (requested ? 1 : sixteenths_of_octave(shift_of(band.matings++)));
      Mating& mating = matings.emplace_back();
      mating.thorough = requested || starts_afresh ||
                        band.failures >= static_cast<unsigned>(tuning_[kFailuresUntilThorough]);
      for (const double resolution : requested || most == 0
                                         ? std::vector{centre}
                                         : resolutions_around(centre, band.resolution)) {
        mating.targets.push_back({resolution, archive.best_at(resolution)});
        add_parent(mating.targets.back().incumbent, mating);
      }
      add_nearby_parents(archive, centre, parents - 1, tuning_, random, mating);
      if (!requested) {
        add_widest_jump(archive, centre, tuning_, mating);
      }
      band.targets = mating.targets;
    }
    return matings;
  }

  /// Records which matings have failed, and sets the time of the next one for their bands. Call it
  /// once the children are in the archive.
  void review(const Archive& archive) {
    const auto gained = [&](const Target& target) {
      return archive.best_at(target.resolution)->terms.quality(target.resolution) >
             target.incumbent->terms.quality(target.resolution) + tuning_[kMinMatingGain];
    };
    for (Band& band : bands_) {
      if (band.targets.empty()) {
        continue;
      }
      const bool succeeded = std::any_of(band.targets.begin(), band.targets.end(), gained);
      band.failures = succeeded ? 0 : band.failures + 1;
      band.targets.clear();
      const double inner_period = range_.is_usual(band.resolution) ? 1 : tuning_[kUnusualPeriod];
      const double period = band.kind == Kind::kOuter ? tuning_[kOuterPeriod] : inner_period;
      band.due = band.kind == Kind::kRequested ? generation_end_ : band.due + period;
    }
  }

  /// Whether every band but the outer ones has failed many times in a row.
  [[nodiscard]] bool stalled() const {
    return std::all_of(bands_.begin(), bands_.end(), [&](const Band& band) {
      return band.kind == Kind::kOuter || band.failures >= range_.max_failures();
    });
  }

 private:
  enum class Kind : std::uint8_t {
    kInner,
    /// A band at an end of the range. It gets fewer matings, because users rarely select from
    /// there.
    kOuter,
    /// The caller's own resolution. It has a thorough mating in every generation.
    kRequested,
  };

  struct Band {
    double resolution;
    Kind kind;
    /// The time of its next mating. A generation takes the bands that are due within one unit of
    /// time from the earliest.
    double due = 0;
    unsigned failures = 0;
    unsigned matings = 0;
    /// The targets of its mating in the current generation, or none.
    std::vector<Target> targets{};
  };

  /// Sets the first matings of the outer bands. The farther one lies from the inner ones, the
  /// later is its first mating.
  void delay_outer_bands() {
    const auto delay = [&](auto band, const auto& end) {
      for (double due = 0; band != end; ++band) {
        band->due = due = band->kind == Kind::kOuter ? due + tuning_[kOuterDelay] : 0;
      }
    };
    const auto first_inner = std::find_if(
        bands_.begin(), bands_.end(), [](const Band& band) { return band.kind == Kind::kInner; });
    delay(first_inner, bands_.end());
    delay(std::make_reverse_iterator(first_inner), bands_.rend());
  }

  std::vector<Band*> due_bands(std::size_t most) {
    std::vector<Band*> due;
    for (Band& band : bands_) {
      if (band.due < generation_end_) {
        due.push_back(&band);
      }
    }
    const auto rank = [](const Band* band) {
      return band->kind == Kind::kRequested ? 0 : std::max(band->resolution, 1 / band->resolution);
    };
    stable_sort_by(due, rank);
    due.resize(std::clamp<std::size_t>(most, 1, due.size()));
    // On a large graph a time limit may end the generation early, so this order stays. Otherwise
    // the finest go first: they take longest, and the threads then finish together.
    if (!range_.is_large()) {
      std::sort(due.begin(), due.end());
    }
    return due;
  }

  const Tuning& tuning_;
  ResolutionRange range_;
  std::vector<Band> bands_;
  /// The time at which the current generation ends.
  double generation_end_ = 0;
};

}  // namespace mocd::memetic
