#pragma once

#include <algorithm>
#include <cstddef>
#include <map>
#include <utility>
#include <vector>

#include "mocd/graph/members.hpp"
#include "mocd/measures/solution.hpp"
#include "mocd/parallel/run.hpp"

namespace mocd {

/// Similarities and shares that differ by less than this are equal.
inline constexpr double kSimilarityRounding = 1e-12;

/// What two communities add to a similarity, from their weights and the weight in common.
inline double pair_similarity(double one, double other, double common) {
  const double by_chance = one * other;
  // Where one of the two is the whole graph, only rounding is left of both differences.
  const double beyond_chance = common - by_chance;
  const double in_either = std::max(one + other - common - by_chance, beyond_chance);
  const double jaccard = beyond_chance > kSimilarityRounding * one ? beyond_chance / in_either : 0;
  return common * jaccard * jaccard;
}

/// Compares one partition with others that are much like it. Most nodes stay with the heaviest one
/// of their community, so only those that stray are tallied. One object serves one thread.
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
    anchors_.clear();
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
      const auto weight_of = [&](Node node) { return sample.drawn ? 1 : weights_[node]; };
      const double strayed = overlaps_.tally({first, stray}, labels_, weight_of);
      double own = 0;
      for (const Node label : overlaps_.labels()) {
        own += pair_similarity(sample.total, totals[label], sample.scale * overlaps_[label]);
      }
      own += pair_similarity(sample.total, totals[labels_[anchors_[sample.end - 1]]],
                             sample.total - (sample.scale * strayed));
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
    /// The end of the sample's places in `nodes_`.
    Node end;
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
  Labels labels_;
  Members members_;
  std::vector<Sample> samples_;
  /// The sampled nodes, community by community, and for each the heaviest node of its community.
  Buffer<Node> nodes_;
  Buffer<Node> anchors_;
  Buffer<Node> strays_;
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

}  // namespace mocd
