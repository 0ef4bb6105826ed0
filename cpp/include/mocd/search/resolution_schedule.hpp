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

#include <cstddef>
#include <cstdint>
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

class ResolutionSchedule {
 public:
  /// The bands reach down to just past the coarsest split in `archive`. `requested` adds a band of
  /// just that resolution.
  ResolutionSchedule(const ResolutionRange& range, const Archive& archive,
                     std::optional<double> requested, const Tuning& tuning);

  /// The matings of the next generation, of which there is at least one. That of the requested
  /// resolution comes first. If more than `most` are due, those nearest to γ = 1 are taken, and the
  /// others stay due. If `most` is 0, the one mating has a single target.
  std::vector<Mating> plan(const Archive& archive, std::size_t parents, Random& random,
                           std::size_t most = std::numeric_limits<std::size_t>::max());

  /// Records which matings have failed, and sets the time of the next one for their bands. Call it
  /// once the children are in the archive.
  void review(const Archive& archive);

  /// Whether every band but the outer ones has failed many times in a row.
  [[nodiscard]] bool stalled() const;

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

  void delay_outer_bands();
  std::vector<Band*> due_bands(std::size_t most);

  const Tuning& tuning_;
  ResolutionRange range_;
  std::vector<Band> bands_;
  /// The time at which the current generation ends.
  double generation_end_ = 0;
};

}  // namespace mocd::memetic
