#include <algorithm>
#include <cmath>
#include <utility>

#include "mocd/measures/of_front.hpp"
#include "mocd/measures/similarity.hpp"

namespace mocd {
namespace {

/// The value that stands for an infinite ln γ. No search goes so far.
constexpr double kFar = 100;

/// The interval of ln γ in which a partition is the best.
struct Interval {
  std::size_t partition;
  double from;
  double to;
};

/// The intervals of the envelope. Partitions are numbered from `first`, and the outer intervals end
/// at ±`end`.
std::vector<Interval> intervals_of(const std::vector<Solution>& solutions, std::size_t first,
                                   double end) {
  std::vector<Interval> intervals;
  for (const EnvelopePiece& piece : envelope_of(solutions)) {
    double from = -end;
    if (!intervals.empty()) {
      from = intervals.back().to = std::clamp(std::log(piece.from), -kFar, kFar);
    }
    intervals.push_back({first + piece.index, from, end});
  }
  return intervals;
}

std::vector<Interval> within_reach(const Interval& own, const std::vector<Interval>& references) {
  std::vector<Interval> near;
  std::copy_if(references.begin(), references.end(), std::back_inserter(near),
               [&](const Interval& one) {
                 return one.to > own.from - kStabilityReach && one.from < own.to + kStabilityReach;
               });
  return near;
}

/// The highest mean similarity over a window whose centre lies in the partition's own interval.
Stability at_best_centre(const Interval& own, const std::vector<Interval>& near,
                         const Similarities& similarity) {
  // The mean is linear in the centre, but where an end of the window passes an end of an interval.
  std::vector<double> centres{0, own.from, own.to};
  for (const Interval& reference : near) {
    centres.insert(centres.end(),
                   {reference.from + kStabilityReach, reference.to - kStabilityReach,
                    reference.from - kStabilityReach, reference.to + kStabilityReach});
  }
  for (double& centre : centres) {
    centre = std::clamp(centre, own.from, own.to);
  }
  // Of centres that tie, the nearest to γ = 1 wins.
  stable_sort_by(centres, [](double centre) { return std::abs(centre); });
  Stability best{-1, 1};
  for (const double centre : centres) {
    double mean = 0;
    for (const Interval& reference : near) {
      const double length = std::min(reference.to, centre + kStabilityReach) -
                            std::max(reference.from, centre - kStabilityReach);
      mean += std::max(length, 0.0) / (2 * kStabilityReach) *
              similarity(own.partition, reference.partition);
    }
    if (mean > best.value + kSimilarityRounding) {
      best = {std::min(mean, 1.0), std::exp(centre)};
    }
  }
  return best;
}

/// For each solution that is the best at no γ, the next coarser and the next finer one that are.
std::vector<std::pair<std::size_t, std::size_t>> neighbours_of_the_rest(
    const std::vector<Solution>& solutions, const std::vector<Interval>& intervals) {
  std::vector<bool> has_interval(solutions.size());
  for (const Interval& interval : intervals) {
    has_interval[interval.partition] = true;
  }
  std::vector<std::pair<std::size_t, std::size_t>> pairs;
  for (std::size_t index = 0; index < solutions.size(); ++index) {
    const auto finer =
        std::partition_point(intervals.begin(), intervals.end(), [&](const Interval& one) {
          return solutions[one.partition].terms.inter > solutions[index].terms.inter;
        });
    if (!has_interval[index] && finer != intervals.begin()) {
      pairs.emplace_back(index, std::prev(finer)->partition);
    }
    if (!has_interval[index] && finer != intervals.end()) {
      pairs.emplace_back(index, finer->partition);
    }
  }
  return pairs;
}

}  // namespace

void measure_stability(std::vector<Solution>& solutions, const std::vector<Solution>& references,
                       const Buffer<double>& weights, Run& run) {
  const std::vector<Interval> intervals = intervals_of(solutions, 0, kFar + kStabilityReach);
  const std::vector<Interval> reference_intervals =
      references.empty() ? intervals_of(solutions, 0, HUGE_VAL)
                         : intervals_of(references, solutions.size(), HUGE_VAL);
  const auto neighbours = neighbours_of_the_rest(solutions, intervals);

  std::vector<const Solution*> partitions;
  for (const auto* const list : {&std::as_const(solutions), &references}) {
    for (const Solution& solution : *list) {
      partitions.push_back(&solution);
    }
  }
  Similarities similarity(std::move(partitions));
  for (const Interval& own : intervals) {
    for (const Interval& reference : within_reach(own, reference_intervals)) {
      similarity.ask(own.partition, reference.partition);
    }
  }
  for (const auto& [index, neighbour] : neighbours) {
    similarity.ask(index, neighbour);
    solutions[index].stability.value = 0;
  }
  similarity.measure(weights, run);

  for (const Interval& own : intervals) {
    solutions[own.partition].stability =
        at_best_centre(own, within_reach(own, reference_intervals), similarity);
  }
  for (const auto& [index, neighbour] : neighbours) {
    Stability borrowed = solutions[neighbour].stability;
    borrowed.value *= similarity(index, neighbour);
    if (borrowed.value >= solutions[index].stability.value) {
      solutions[index].stability = borrowed;
    }
  }
}

}  // namespace mocd
