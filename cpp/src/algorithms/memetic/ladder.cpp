#include "mocd/algorithms/memetic/ladder.hpp"

#include <algorithm>
#include <cmath>
#include <iterator>
#include <utility>

#include "mocd/algorithms/memetic/gap_filling.hpp"

namespace mocd::memetic {
namespace {

/// A child that raises Q(γ) by less has failed.
constexpr double kLeastGain = 1e-5;
constexpr unsigned kPatience = 12;

// After a child of average effort, a rung waits one turn for its next. These stretch that.
constexpr double kWaitPerFailure = 0.3;
constexpr unsigned kFailuresCounted = 3;
constexpr double kMinorWaitFactor = 6;
/// Soon enough that a large graph's few generations reach it: the Potts model's usual γ lie there.
constexpr double kOuterFirstTurn = 2;

/// A gap that remains between rungs this close is a jump in the graph's true front.
constexpr double kClosestRungs = 1.1;

/// A rung's children aim in turn at itself, halfway to the next, and a quarter of the way to either
/// side. Aimed at the rungs alone, the front trails Leiden between them by up to 0.001.
double offset_of(unsigned child) {
  const double half = std::sqrt(std::sqrt(2.0));
  const double offsets[] = {1, half, std::sqrt(half), 1 / std::sqrt(half)};
  return offsets[child % std::size(offsets)];
}

}  // namespace

Ladder::Ladder(const Span& span, const Archive& archive, std::optional<double> requested) {
  const IndividualPtr& coarsest = archive.members().front();
  for (int step = span.finest(); step >= span.coarsest(); --step) {
    const double resolution = resolution_of_step(step);
    const IndividualPtr& best = archive.best_at(resolution);
    const bool outer =
        step < 0 ? best->terms.intra < coarsest->terms.intra + Span::kOuterCut
                 : step > 0 && (span.too_fine(resolution) || best == archive.members().back());
    add(resolution, outer ? Kind::kOuter : Kind::kRegular);
    // It goes two steps past the last split found, to find coarser ones.
    if (step <= 0 && archive.best_at(2 * resolution) == coarsest) {
      break;
    }
  }
  if (requested) {
    add(std::clamp(*requested, 1 / kLargestResolution, kLargestResolution), Kind::kRequested);
  }
}

void Ladder::add(double resolution, Kind kind) {
  Rung rung{resolution, kind, turn_};
  rung.due += kind == Kind::kOuter ? kOuterFirstTurn : 0;
  const auto place = std::partition_point(rungs_.begin(), rungs_.end(), [&](const Rung& other) {
    return other.resolution > resolution;
  });
  if (place != rungs_.end() && place->resolution == resolution) {
    *place = rung;
  } else {
    rungs_.insert(place, rung);
  }
}

void Ladder::fill_gaps(const Archive& archive) {
  for (std::size_t lower = rungs_.size(); lower-- > 1;) {
    const double low = rungs_[lower].resolution;
    const double high = rungs_[lower - 1].resolution;
    if (high > kClosestRungs * low && far_apart(*archive.best_at(low), *archive.best_at(high))) {
      add(std::sqrt(low * high), Kind::kFiller);
    }
  }
}

std::vector<Mating> Ladder::plan(const Archive& archive, std::size_t parents, Random& random) {
  const auto sooner = [](const Rung& left, const Rung& right) { return left.due < right.due; };
  turn_ = std::min_element(rungs_.begin(), rungs_.end(), sooner)->due + 1;
  std::vector<Mating> matings;
  for (Rung& rung : rungs_) {
    if (rung.due >= turn_) {
      continue;
    }
    rung.aim = rung.resolution * (rung.kind == Kind::kRequested ? 1 : offset_of(rung.children++));
    Mating mating{rung.aim, {archive.best_at(rung.aim)}, rung.failures > 0};
    rung.quality = mating.parents.front()->terms.quality(rung.aim);
    // The best of the nearest steps on either side: alike, but from other lineages.
    int side = random.chance(0.5) ? 1 : -1;
    for (std::size_t parent = 1; parent < parents; ++parent, side = -side) {
      const int steps = side * static_cast<int>((parent + 1) / 2);
      mating.parents.push_back(archive.best_at(rung.aim * resolution_of_step(steps)));
    }
    matings.push_back(std::move(mating));
  }
  return matings;
}

void Ladder::review(const Archive& archive, const std::vector<Nursery::Brood>& broods) {
  double mean_effort = 0;
  for (const Nursery::Brood& brood : broods) {
    mean_effort += static_cast<double>(brood.effort);
  }
  mean_effort /= static_cast<double>(broods.size());
  auto brood = broods.begin();
  for (Rung& rung : rungs_) {
    if (rung.due >= turn_) {
      continue;
    }
    const double quality = archive.best_at(rung.aim)->terms.quality(rung.aim);
    rung.failures = quality > rung.quality + kLeastGain ? 0 : rung.failures + 1;
    const double wait = static_cast<double>(brood++->effort) / mean_effort *
                        (1 + (kWaitPerFailure * std::min(rung.failures, kFailuresCounted))) *
                        (rung.minor() ? kMinorWaitFactor : 1);
    rung.due = rung.kind == Kind::kRequested ? turn_ : rung.due + wait;
  }
}

bool Ladder::stalled() const {
  return std::all_of(rungs_.begin(), rungs_.end(),
                     [](const Rung& rung) { return rung.minor() || rung.failures >= kPatience; });
}

}  // namespace mocd::memetic
