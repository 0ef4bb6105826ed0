#include "mocd/algorithms/memetic/ladder.hpp"

#include <algorithm>
#include <cmath>
#include <iterator>
#include <utility>

namespace mocd::memetic {
namespace {

/// A mating that raises no Q(γ) by this has failed.
constexpr double kLeastGain = 1e-5;
/// A thorough mating costs twice as much, but a small graph's optimum needs its outsider.
constexpr unsigned kFailuresUntilThorough = 2;

// After a mating, a rung waits one turn for its next. An outer one waits so many.
constexpr double kOuterWait = 6;
/// Short enough that the first few are reached: the Potts model's usual γ lie there.
constexpr double kOuterDelay = 1.5;

/// Neighbours on the envelope that differ by so much in f1 may hide a better partition between
/// them. Unsought, it can cost 0.007 in Q.
constexpr double kWideGap = 0.03;

/// In sixteenths of an octave. Aimed at the rungs alone, the front trails Leiden between them by up
/// to 0.001, so each mating's aims halve the distances that earlier ones have left.
int offset_of(unsigned mating) {
  constexpr int kOffsets[] = {0, 4, -6, 6, -1, 3, -3, 1};
  return kOffsets[mating % std::size(kOffsets)];
}

/// Falling. Plain modularity is asked for most, so its rung always aims there too.
std::vector<double> aims_around(double centre, double rung) {
  std::vector<double> aims{centre * sixteenths_of_octave(4), centre * sixteenths_of_octave(-4)};
  const auto near_one = [](double aim) { return std::abs(aim - 1) < 0.01; };
  if (rung == 1 && std::none_of(aims.begin(), aims.end(), near_one)) {
    aims.push_back(1);
    std::sort(aims.rbegin(), aims.rend());
  }
  return aims;
}

/// Where most people look. Other rungs wait twice as long, which gains a point in the share of
/// resolutions here at which the front is no worse than Leiden.
bool is_usual(double resolution) { return resolution >= 1.0 / 8 && resolution <= 128; }

void add_parent(const IndividualPtr& parent, Mating& mating) {
  if (std::find(mating.parents.begin(), mating.parents.end(), parent) == mating.parents.end()) {
    mating.parents.push_back(parent);
  }
}

/// The best partitions on either side: alike, but from other lineages. Few large communities can
/// be recombined in few ways, so some much finer partitions join them, which offer more parts.
/// Without those, the front trails Leiden at about a third more resolutions.
void add_neighbours(const Archive& archive, double centre, std::size_t count, Random& random,
                    Mating& mating) {
  constexpr int kSpacing = 10;
  constexpr double kFewCommunities = 50;
  int side = random.chance(0.5) ? 1 : -1;
  for (int index = 0; index < static_cast<int>(count); ++index, side = -side) {
    add_parent(archive.best_at(centre * sixteenths_of_octave(side * kSpacing * (1 + (index / 2)))),
               mating);
  }
  for (const double times : {3, 9, 27}) {
    if (const IndividualPtr& finer = archive.best_at(times * centre);
        finer->terms.inter * kFewCommunities > 1) {
      add_parent(finer, mating);
    }
  }
}

/// The widest of those within half an octave of `centre`.
void add_gap(const Archive& archive, double centre, Mating& mating) {
  const std::vector<IndividualPtr>& envelope = archive.envelope();
  double widest = kWideGap;
  for (std::size_t finer = 1; finer < envelope.size(); ++finer) {
    const double width = envelope[finer]->terms.intra - envelope[finer - 1]->terms.intra;
    const double ratio = level_at(*envelope[finer - 1], *envelope[finer]) / centre;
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

}  // namespace

Ladder::Ladder(const Span& span, const Archive& archive, std::optional<double> requested)
    : patience_(span.patience()) {
  if (requested) {
    rungs_.push_back(
        {std::clamp(*requested, 1 / kLargestResolution, kLargestResolution), Kind::kRequested, 0});
  }
  const IndividualPtr& coarsest = archive.members().front();
  for (int step = span.finest() & ~1; step >= span.coarsest(); step -= 2) {
    const double resolution = resolution_of_step(step);
    const IndividualPtr& best = archive.best_at(resolution);
    const bool outer = step < 0
                           ? best->terms.intra < coarsest->terms.intra + Span::kOuterCut
                           : step > 0 && ((span.too_fine(resolution) && !is_usual(resolution)) ||
                                          best == archive.members().back());
    rungs_.push_back({resolution, outer ? Kind::kOuter : Kind::kRegular, 0});
    // It goes past the last split found, to find coarser ones.
    if (step <= 0 && archive.best_at(2 * resolution) == coarsest) {
      break;
    }
  }
  // The farther out a rung, the later its first turn.
  const auto put_off = [](auto rung, const auto& end) {
    for (double due = 0; rung != end; ++rung) {
      rung->due = due = rung->kind == Kind::kOuter ? due + kOuterDelay : 0;
    }
  };
  const auto middle = std::find_if(rungs_.begin(), rungs_.end(),
                                   [](const Rung& rung) { return rung.kind == Kind::kRegular; });
  put_off(middle, rungs_.end());
  put_off(std::make_reverse_iterator(middle), rungs_.rend());
}

std::vector<Mating> Ladder::plan(const Archive& archive, std::size_t parents, Random& random) {
  const auto sooner = [](const Rung& left, const Rung& right) { return left.due < right.due; };
  turn_ = std::min_element(rungs_.begin(), rungs_.end(), sooner)->due + 1;
  std::vector<Mating> matings;
  for (Rung& rung : rungs_) {
    if (rung.due >= turn_) {
      continue;
    }
    const bool requested = rung.kind == Kind::kRequested;
    const double centre =
        rung.resolution * (requested ? 1 : sixteenths_of_octave(offset_of(rung.matings++)));
    Mating& mating = matings.emplace_back();
    mating.thorough = rung.failures >= (requested ? 0 : kFailuresUntilThorough);
    for (const double resolution :
         requested ? std::vector{centre} : aims_around(centre, rung.resolution)) {
      mating.aims.push_back({resolution, archive.best_at(resolution)});
      add_parent(mating.aims.back().holder, mating);
    }
    add_neighbours(archive, centre, parents - 1, random, mating);
    if (!requested) {
      add_gap(archive, centre, mating);
    }
    rung.aims = mating.aims;
  }
  return matings;
}

void Ladder::review(const Archive& archive) {
  const auto gained = [&](const Mating::Aim& aim) {
    return archive.best_at(aim.resolution)->terms.quality(aim.resolution) >
           aim.holder->terms.quality(aim.resolution) + kLeastGain;
  };
  for (Rung& rung : rungs_) {
    if (rung.due >= turn_) {
      continue;
    }
    rung.failures = std::any_of(rung.aims.begin(), rung.aims.end(), gained) ? 0 : rung.failures + 1;
    rung.aims.clear();
    const double inner_wait = is_usual(rung.resolution) ? 1 : 2;
    const double wait = rung.kind == Kind::kOuter ? kOuterWait : inner_wait;
    rung.due = rung.kind == Kind::kRequested ? turn_ : rung.due + wait;
  }
}

bool Ladder::stalled() const {
  return std::all_of(rungs_.begin(), rungs_.end(), [&](const Rung& rung) {
    return rung.kind == Kind::kOuter || rung.failures >= patience_;
  });
}

}  // namespace mocd::memetic
