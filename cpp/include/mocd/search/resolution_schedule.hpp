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

#include "mocd/search/archive.hpp"
#include "mocd/search/breeder.hpp"
#include "mocd/search/resolution_range.hpp"

namespace mocd::memetic {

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

  /// Call it once the children are in the archive. It records which matings have failed, and sets
  /// the time of the next one for their bands.
  void review(const Archive& archive);

  /// Whether every band but the outer ones has failed many times in a row.
  [[nodiscard]] bool stalled() const;

 private:
  enum class Kind : std::uint8_t {
    kInner,
    /// At an end of the range. It gets fewer matings, because users rarely select from there.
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
    /// Those of its mating in the current generation. Empty if it has none.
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
