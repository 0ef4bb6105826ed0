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
  Comparison(const Buffer<double>& weights, const Buffer<double>& ones)
      : weights_(weights), overlaps_(weights), draws_(ones) {}

  /// `totals` are the weights of its communities.
  void start_from(const Solution& own, const Buffer<double>& totals) {
    own.labels.unpack(labels_);
    members_.assign(labels_, own.community_count);
    samples_.clear();
    nodes_.clear();
    anchors_.clear();
    double owed = 0;
    for (Node community = 0; community < own.community_count; ++community) {
      const Members::List members = members_[community];
      const double all = members.size();
      const double due =
          labels_.size() <= kMostNodes ? all : std::min(all, kMostNodes * totals[community]);
      const Node size = std::max(static_cast<Node>(due), std::min(members.size(), kLeastNodes));
      owed += totals[community] > 0 ? due : 0;
      if (totals[community] > 0 && owed >= std::max<double>(size, due)) {
        owed -= std::max<double>(size, due);
        add_sample(members, size, totals[community], std::max(size / due, 1.0));
      }
    }
  }

  /// `totals` are the weights of the other's communities.
  double agreement(const Solution& other, const Buffer<double>& totals) {
    other.labels.unpack(labels_);
    strays_.resize_unset(nodes_.size() + 1);
    Node* end = strays_.data();
    for (Node place = 0; place < nodes_.size(); ++place) {
      *end = place;
      end += labels_[nodes_[place]] != labels_[anchors_[place]] ? 1 : 0;
    }
    *end = kNoLabel;
    double sum = 0;
    double whole = 0;
    Node* stray = strays_.data();
    for (const Sample& sample : samples_) {
      Node* const first = stray;
      for (; *stray < sample.end; ++stray) {
        *stray = nodes_[*stray];
      }
      Overlaps& overlaps = sample.drawn ? draws_ : overlaps_;
      double own = 0;
      for (const Node label : overlaps.tally({first, stray}, labels_)) {
        own += match(sample.total, totals[label], sample.scale * overlaps.with(label));
      }
      own += match(sample.total, totals[labels_[anchors_[sample.end - 1]]],
                   sample.total - (sample.scale * overlaps.total()));
      sum += sample.stands_for * own;
      whole += sample.stands_for * sample.total;
    }
    return whole > 0 ? std::min(sum / whole, 1.0) : 0;
  }

 private:
  /// Of a larger graph, about so many nodes are compared. Each community is due its share by
  /// weight; where that is under `kLeastNodes`, one of several stands for them all.
  static constexpr Node kMostNodes = 1U << 13;
  static constexpr Node kLeastNodes = 64;

  struct Sample {
    /// Of its places in `nodes_`.
    Node end;
    /// Whether its nodes were drawn by weight, and so count alike. If not, it has all.
    bool drawn;
    /// The community's weight, and that over the sample's.
    double total;
    double scale;
    /// So many communities like it.
    double stands_for;
  };

  void add_sample(Members::List members, Node size, double total, double stands_for) {
    const bool drawn = size < members.size();
    const std::size_t first = nodes_.size();
    double owed = 0.5;
    Node anchor = *members.first;
    for (const Node node : members) {
      owed += drawn ? weights_[node] / total * size : 1;
      nodes_.resize(first + static_cast<std::size_t>(owed), node);
      anchor = weights_[node] > weights_[anchor] ? node : anchor;
    }
    anchors_.resize(nodes_.size(), anchor);
    const double scale = drawn ? total / static_cast<double>(nodes_.size() - first) : 1;
    samples_.push_back({static_cast<Node>(nodes_.size()), drawn, total, scale, stands_for});
  }

  const Buffer<double>& weights_;
  Overlaps overlaps_;
  Overlaps draws_;
  Labels labels_;
  Members members_;
  std::vector<Sample> samples_;
  /// Community by community, and beside each the heaviest node of its community.
  Buffer<Node> nodes_;
  Buffer<Node> anchors_;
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
    const Buffer<double> ones(weights.size(), 1);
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
      Comparison& comparison = comparisons.get(worker, weights, ones);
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
