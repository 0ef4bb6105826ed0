#include "mocd/front/stability.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "mocd/front/agreement.hpp"

namespace mocd {
namespace {

/// Stands for an infinite ln γ: no search goes so far.
constexpr double kFar = 100;

/// The interval of ln γ in which a partition is the best.
struct Reign {
  std::size_t partition;
  double from;
  double to;
};

/// Partitions are numbered from `first`, and the outer reigns end at ±`end`.
std::vector<Reign> reigns_of(const std::vector<Solution>& solutions, std::size_t first,
                             double end) {
  std::vector<Reign> reigns;
  for (const EnvelopePiece& piece : envelope_of(solutions)) {
    double from = -end;
    if (!reigns.empty()) {
      from = reigns.back().to = std::clamp(std::log(piece.from), -kFar, kFar);
    }
    reigns.push_back({first + piece.index, from, end});
  }
  return reigns;
}

std::vector<Reign> within_reach(const Reign& own, const std::vector<Reign>& witnesses) {
  std::vector<Reign> near;
  std::copy_if(witnesses.begin(), witnesses.end(), std::back_inserter(near), [&](const Reign& one) {
    return one.to > own.from - kStabilityReach && one.from < own.to + kStabilityReach;
  });
  return near;
}

Stability at_best_centre(const Reign& own, const std::vector<Reign>& near,
                         const Agreements& agreement) {
  // The mean is linear in the centre, but where an end of the window passes an end of a reign.
  std::vector<double> centres{0, own.from, own.to};
  for (const Reign& witness : near) {
    centres.insert(centres.end(), {witness.from + kStabilityReach, witness.to - kStabilityReach,
                                   witness.from - kStabilityReach, witness.to + kStabilityReach});
  }
  for (double& centre : centres) {
    centre = std::clamp(centre, own.from, own.to);
  }
  // Of those that are level, the nearest to γ = 1 wins.
  std::stable_sort(centres.begin(), centres.end(),
                   [](double left, double right) { return std::abs(left) < std::abs(right); });
  Stability best{-1, 1};
  for (const double centre : centres) {
    double mean = 0;
    for (const Reign& witness : near) {
      const double length = std::min(witness.to, centre + kStabilityReach) -
                            std::max(witness.from, centre - kStabilityReach);
      mean += std::max(length, 0.0) / (2 * kStabilityReach) *
              agreement(own.partition, witness.partition);
    }
    if (mean > best.value + Agreements::kRounding) {
      best = {std::min(mean, 1.0), std::exp(centre)};
    }
  }
  return best;
}

/// For each solution without a reign, the next coarser and the next finer one that have one.
std::vector<std::pair<std::size_t, std::size_t>> neighbours_of_the_rest(
    const std::vector<Solution>& solutions, const std::vector<Reign>& reigns) {
  std::vector<bool> reigning(solutions.size());
  for (const Reign& reign : reigns) {
    reigning[reign.partition] = true;
  }
  std::vector<std::pair<std::size_t, std::size_t>> pairs;
  for (std::size_t index = 0; index < solutions.size(); ++index) {
    const auto finer = std::partition_point(reigns.begin(), reigns.end(), [&](const Reign& one) {
      return solutions[one.partition].terms.inter > solutions[index].terms.inter;
    });
    if (!reigning[index] && finer != reigns.begin()) {
      pairs.emplace_back(index, std::prev(finer)->partition);
    }
    if (!reigning[index] && finer != reigns.end()) {
      pairs.emplace_back(index, finer->partition);
    }
  }
  return pairs;
}

}  // namespace

void measure_stability(std::vector<Solution>& solutions, const std::vector<Solution>& witnesses,
                       const Buffer<double>& weights, Run& run) {
  const std::vector<Reign> reigns = reigns_of(solutions, 0, kFar + kStabilityReach);
  const std::vector<Reign> witness_reigns = witnesses.empty()
                                                ? reigns_of(solutions, 0, HUGE_VAL)
                                                : reigns_of(witnesses, solutions.size(), HUGE_VAL);
  const auto neighbours = neighbours_of_the_rest(solutions, reigns);

  std::vector<const Solution*> partitions;
  for (const auto* const list : {&std::as_const(solutions), &witnesses}) {
    for (const Solution& solution : *list) {
      partitions.push_back(&solution);
    }
  }
  Agreements agreement(std::move(partitions));
  for (const Reign& own : reigns) {
    for (const Reign& witness : within_reach(own, witness_reigns)) {
      agreement.ask(own.partition, witness.partition);
    }
  }
  for (const auto& [index, neighbour] : neighbours) {
    agreement.ask(index, neighbour);
    solutions[index].stability.value = 0;
  }
  agreement.measure(weights, run);

  for (const Reign& own : reigns) {
    solutions[own.partition].stability =
        at_best_centre(own, within_reach(own, witness_reigns), agreement);
  }
  for (const auto& [index, neighbour] : neighbours) {
    Stability borrowed = solutions[neighbour].stability;
    borrowed.value *= agreement(index, neighbour);
    if (borrowed.value >= solutions[index].stability.value) {
      solutions[index].stability = borrowed;
    }
  }
}

}  // namespace mocd
