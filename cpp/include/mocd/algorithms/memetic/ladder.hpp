#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <vector>

#include "mocd/algorithms/memetic/archive.hpp"
#include "mocd/algorithms/memetic/nursery.hpp"
#include "mocd/algorithms/memetic/span.hpp"

namespace mocd::memetic {

/// The resolutions that children aim at, and which of them have a child in each generation.
class Ladder {
 public:
  enum class Kind : std::uint8_t {
    kRegular,
    /// At an end of the front, where few people look. It has a child less often.
    kOuter,
    /// Between two regular rungs. It has a child at once, and then less often.
    kFiller,
    /// The caller asked for it. It has a child in every generation.
    kRequested,
  };

  /// It reaches as far as the founders in the archive show anything to find.
  Ladder(const Span& span, const Archive& archive, std::optional<double> requested);

  /// Adds a rung between each two whose best partitions lie far apart.
  void fill_gaps(const Archive& archive);

  /// The next generation's children, finest first. There is at least one.
  std::vector<Mating> plan(const Archive& archive, std::size_t parents, Random& random);

  /// Notes which rungs have gained since `plan`, and the effort that each child took. A rung waits
  /// longer for its next child after a failure, and after a costly one.
  void review(const Archive& archive, const std::vector<Nursery::Brood>& broods);

  /// Whether each regular or requested rung has failed many times running.
  [[nodiscard]] bool stalled() const;

 private:
  struct Rung {
    double resolution;
    Kind kind;
    /// The turn of its next child. A generation is about one turn long.
    double due;
    unsigned failures = 0;
    unsigned children = 0;
    /// The resolution of its latest child, and the quality that this had to beat.
    double aim = 0;
    double quality = 0;

    [[nodiscard]] bool minor() const { return kind == Kind::kOuter || kind == Kind::kFiller; }
  };

  /// Replaces a rung of the same resolution.
  void add(double resolution, Kind kind);

  std::vector<Rung> rungs_;
  double turn_ = 0;
};

}  // namespace mocd::memetic
