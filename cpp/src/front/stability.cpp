#include "mocd/front/stability.hpp"

#include <algorithm>
#include <cmath>
#include <map>
#include <utility>

#include "mocd/partition/overlaps.hpp"

namespace mocd {
namespace {

/// Stands for an infinite ln γ: no search goes so far.
constexpr double kFar = 100;
constexpr double kRounding = 1e-12;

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

/// What two communities add to an agreement, from their weights and the weight in common.
double match(double one, double other, double common) {
  const double by_chance = one * other;
  // Where one of the two is the whole graph, only rounding is left of both differences.
  const double beyond_chance = common - by_chance;
  const double in_either = std::max(one + other - common - by_chance, beyond_chance);
  const double jaccard = beyond_chance > kRounding * one ? beyond_chance / in_either : 0;
  return common * jaccard * jaccard;
}

/// Compares one partition with others that are much like it. Most nodes stay with the heaviest one
/// of their community, so only those that stray are tallied. One object serves one thread.
class Comparison {
 public:
  explicit Comparison(const Buffer<double>& weights) : weights_(weights), overlaps_(weights) {}

  /// `totals` are the weights of its communities.
  void start_from(const Solution& own, const Buffer<double>& totals) {
    own.labels.unpack(own_);
    members_.assign(own_, own.community_count);
    totals_.copy_from(totals);
    anchors_.resize(own.community_count);
    for (const Node node : members_.nodes) {
      anchors_[own_[node]] = node;
    }
    for (const Node node : members_.nodes) {
      Node& anchor = anchors_[own_[node]];
      anchor = weights_[node] > weights_[anchor] ? node : anchor;
    }
    anchor_by_place_.resize(own_.size());
    std::transform(members_.nodes.begin(), members_.nodes.end(), anchor_by_place_.begin(),
                   [&](Node node) { return anchors_[own_[node]]; });
  }

  /// `totals` are the weights of the other's communities.
  double agreement(const Solution& other, const Buffer<double>& totals) {
    other.labels.unpack(other_);
    strays_.resize(own_.size() + 1);
    Node* end = strays_.data();
    for (std::size_t place = 0; place < own_.size(); ++place) {
      const Node node = *end = members_.nodes[place];
      end += other_[node] != other_[anchor_by_place_[place]] ? 1 : 0;
    }
    double sum = 0;
    kept_.copy_from(totals_);
    for (Node* first = strays_.data(); first != end;) {
      const Node community = own_[*first];
      Node* const last =
          std::find_if(first, end, [&](Node node) { return own_[node] != community; });
      for (const Node label : overlaps_.tally({first, last}, other_)) {
        sum += match(totals_[community], totals[label], overlaps_.with(label));
      }
      kept_[community] -= overlaps_.total();
      first = last;
    }
    for (Node community = 0; community < kept_.size(); ++community) {
      sum += match(totals_[community], totals[other_[anchors_[community]]], kept_[community]);
    }
    return std::min(sum, 1.0);
  }

 private:
  const Buffer<double>& weights_;
  Overlaps overlaps_;
  Labels own_;
  Labels other_;
  Members members_;
  Buffer<double> totals_;
  Buffer<double> kept_;
  Buffer<Node> anchors_;
  Buffer<Node> anchor_by_place_;
  Buffer<Node> strays_;
};

/// The agreement of chosen pairs of partitions: asked for first, and then measured all at once.
class Agreements {
 public:
  explicit Agreements(std::vector<const Solution*> partitions)
      : partitions_(std::move(partitions)), rows_(partitions_.size()) {}

  void ask(std::size_t one, std::size_t other) {
    if (one != other) {
      rows_[std::min(one, other)][std::max(one, other)] = 0;
    }
  }

  void measure(const Buffer<double>& weights, Run& run) {
    PerWorker<Comparison> comparisons(run.workers());
    std::vector<Buffer<double>> totals(partitions_.size());
    run.workers().for_each(partitions_.size(), [&](std::size_t index, unsigned /*worker*/) {
      Labels labels;
      partitions_[index]->labels.unpack(labels);
      totals[index] = totals_of(weights, labels, partitions_[index]->community_count);
    });
    run.for_each_own(rows_.size(), [&](std::size_t row, unsigned worker) {
      if (rows_[row].empty()) {
        return;
      }
      Comparison& comparison = comparisons.get(worker, weights);
      comparison.start_from(*partitions_[row], totals[row]);
      for (auto& [other, value] : rows_[row]) {
        run.workers().checkpoint();
        value = comparison.agreement(*partitions_[other], totals[other]);
      }
    });
    const auto each_value = [&](std::size_t row, auto& transfer) {
      for (auto& entry : rows_[row]) {
        transfer(entry.second);
      }
    };
    run.share(rows_.size(), each_value, each_value);
  }

  double operator()(std::size_t one, std::size_t other) const {
    return one == other ? 1 : rows_[std::min(one, other)].at(std::max(one, other));
  }

 private:
  std::vector<const Solution*> partitions_;
  std::vector<std::map<std::size_t, double>> rows_;
};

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
    if (mean > best.value + kRounding) {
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
