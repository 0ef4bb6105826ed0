#include <algorithm>
#include <cmath>
#include <map>
#include <utility>

#include "mocd/graph/members.hpp"
#include "mocd/measures/measures.hpp"

namespace mocd {
namespace {

/// Similarities and shares that differ by less than this are equal.
constexpr double kSimilarityRounding = 1e-12;

/// What two communities add to a similarity, from their weights and the weight in common.
double pair_similarity(double one, double other, double common) {
  const double by_chance = one * other;
  // Where one of the two is the whole graph, only rounding is left of both differences.
  const double beyond_chance = common - by_chance;
  const double in_either = std::max(one + other - common - by_chance, beyond_chance);
  const double jaccard = beyond_chance > kSimilarityRounding * one ? beyond_chance / in_either : 0;
  return common * jaccard * jaccard;
}

/// Compares one partition with others. One object serves one thread.
class Comparison {
 public:
  explicit Comparison(const Buffer<double>& weights)
      : weights_(weights), overlaps_(weights.size()) {}

  /// Samples the partition to compare with. `totals` are the weights of its communities.
  void start_from(const Solution& own, const Buffer<double>& totals) {
    own.labels.unpack(labels_);
    members_.assign(labels_, own.community_count);
    samples_.clear();
    nodes_.clear();
    double owed = 0;
    for (Node community = 0; community < own.community_count; ++community) {
      const Span<Node> members = members_[community];
      const Node all = members_.size(community);
      const double due = labels_.size() <= kMostNodes
                             ? all
                             : std::min<double>(all, kMostNodes * totals[community]);
      const Node size = std::max(static_cast<Node>(due), std::min(all, kLeastNodes));
      owed += totals[community] > 0 ? due : 0;
      if (totals[community] > 0 && owed >= std::max<double>(size, due)) {
        owed -= std::max<double>(size, due);
        add_sample(members, size, totals[community], std::max(size / due, 1.0));
      }
    }
  }

  /// The similarity to another partition. `totals` are the weights of that one's communities.
  double similarity(const Solution& other, const Buffer<double>& totals) {
    other.labels.unpack(labels_);
    double sum = 0;
    double whole = 0;
    for (const Sample& sample : samples_) {
      overlaps_.tally({nodes_.data() + sample.begin, nodes_.data() + sample.end}, labels_,
                      [&](Node node) { return sample.drawn ? 1 : weights_[node]; });
      double own = 0;
      for (const Node label : overlaps_.labels()) {
        own += pair_similarity(sample.total, totals[label], sample.scale * overlaps_[label]);
      }
      sum += sample.stands_for * own;
      whole += sample.stands_for * sample.total;
    }
    return whole > 0 ? std::min(sum / whole, 1.0) : 0;
  }

 private:
  /// Of a larger graph, about this many nodes are compared. Each community is due its share by
  /// weight; where that is under `kLeastNodes`, one of several stands for them all.
  static constexpr Node kMostNodes = 1U << 13;
  static constexpr Node kLeastNodes = 64;

  struct Sample {
    /// The sample's places in `nodes_`.
    std::size_t begin;
    std::size_t end;
    /// Whether its nodes were drawn by weight, and so count alike. If not, it has all.
    bool drawn;
    /// The community's weight, and that over the sample's.
    double total;
    double scale;
    /// The number of communities that the sample stands for.
    double stands_for;
  };

  void add_sample(Span<Node> members, Node size, double total, double stands_for) {
    const bool drawn = size < members.size();
    const std::size_t first = nodes_.size();
    double owed = 0.5;
    for (const Node node : members) {
      owed += drawn ? weights_[node] / total * size : 1;
      nodes_.resize(first + static_cast<std::size_t>(owed), node);
    }
    const double scale = drawn ? total / static_cast<double>(nodes_.size() - first) : 1;
    samples_.push_back({first, nodes_.size(), drawn, total, scale, stands_for});
  }

  const Buffer<double>& weights_;
  Overlaps overlaps_;
  Labels labels_;
  Members members_;
  std::vector<Sample> samples_;
  /// The sampled nodes, community by community.
  Buffer<Node> nodes_;
};

/// The similarity of chosen pairs of partitions: asked for first, and then measured all at once.
///
/// The similarity of two partitions is Σ w·J² over each pair of a community from either: w is the
/// share of the nodes' weights that the two have in common, and J their Jaccard index beyond
/// chance.
class Similarities {
 public:
  explicit Similarities(std::vector<const Solution*> partitions)
      : partitions_(std::move(partitions)), rows_(partitions_.size()) {}

  void ask(std::size_t one, std::size_t other) {
    if (one != other) {
      rows_[std::min(one, other)][std::max(one, other)] = 0;
    }
  }

  /// Measures all pairs that were asked for. The nodes' `weights` sum to 1, or are all 0. O(n) for
  /// each pair.
  void measure(const Buffer<double>& weights, Run& run) {
    PerWorker<Comparison> comparisons(run.scheduler());
    std::vector<Buffer<double>> totals(partitions_.size());
    run.scheduler().for_each(partitions_.size(), [&](std::size_t index, unsigned /*worker*/) {
      const Solution& one = *partitions_[index];
      totals[index] = sum_by_label(one.labels.unpacked(), one.community_count,
                                   [&](Node node) { return weights[node]; });
    });
    run.for_each_on_rank(rows_.size(), [&](std::size_t row, unsigned worker) {
      if (rows_[row].empty()) {
        return;
      }
      Comparison& comparison = comparisons.get(worker, weights);
      comparison.start_from(*partitions_[row], totals[row]);
      for (auto& [other, value] : rows_[row]) {
        run.scheduler().checkpoint();
        value = comparison.similarity(*partitions_[other], totals[other]);
      }
    });
    run.all_gather(rows_.size(), [&](std::size_t row, auto& message) {
      for (auto& entry : rows_[row]) {
        message(entry.second);
      }
    });
  }

  double operator()(std::size_t one, std::size_t other) const {
    return one == other ? 1 : rows_[std::min(one, other)].at(std::max(one, other));
  }

 private:
  std::vector<const Solution*> partitions_;
  std::vector<std::map<std::size_t, double>> rows_;
};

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

std::vector<Interval> within_reach(const Interval& own, std::vector<Interval> references) {
  erase_where(references, [&](const Interval& one) {
    return one.to <= own.from - kStabilityReach || one.from >= own.to + kStabilityReach;
  });
  return references;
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
  std::vector<std::pair<std::size_t, std::size_t>> pairs;
  for (std::size_t index = 0; index < solutions.size(); ++index) {
    const auto finer =
        std::partition_point(intervals.begin(), intervals.end(), [&](const Interval& one) {
          return solutions[one.partition].terms.inter > solutions[index].terms.inter;
        });
    const bool has_interval = finer != intervals.end() && finer->partition == index;
    if (!has_interval && finer != intervals.begin()) {
      pairs.emplace_back(index, std::prev(finer)->partition);
    }
    if (!has_interval && finer != intervals.end()) {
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

  auto partitions = mapped(solutions, [](const Solution& one) { return &one; });
  for (const Solution& reference : references) {
    partitions.push_back(&reference);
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
