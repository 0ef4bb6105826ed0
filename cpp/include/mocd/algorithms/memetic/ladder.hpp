#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <vector>

#include "mocd/algorithms/memetic/archive.hpp"
#include "mocd/algorithms/memetic/breeder.hpp"
#include "mocd/algorithms/memetic/span.hpp"

namespace mocd::memetic {

/// The resolutions that children aim at, a rung for each octave, and which rungs have children in
/// each generation.
class Ladder {
 public:
  enum class Kind : std::uint8_t {
    kRegular,
    /// At an end of the front, where few people look. It has children less often.
    kOuter,
    /// The caller asked for it. It has a child in every generation.
    kRequested,
  };

  /// It reaches as far as the founders in the archive show anything to find.
  Ladder(const Span& span, const Archive& archive, std::optional<double> requested);

  /// The next generation's matings, finest first. There is at least one.
  std::vector<Mating> plan(const Archive& archive, std::size_t parents, Random& random);

  /// Notes which rungs have gained since `plan`, and when each has its next mating.
  void review(const Archive& archive);

  /// Whether each regular or requested rung has failed many times running.
  [[nodiscard]] bool stalled() const;

 private:
  struct Rung {
    double resolution;
    Kind kind;
    /// The turn of its next mating. A generation is about one turn long.
    double due;
    unsigned failures = 0;
    unsigned matings = 0;
    /// Those of its latest mating.
    std::vector<Mating::Aim> aims{};
  };

  unsigned patience_;
  std::vector<Rung> rungs_;
  double turn_ = 0;
};

}  // namespace mocd::memetic
