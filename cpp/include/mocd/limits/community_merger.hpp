#pragma once

#include <algorithm>
#include <functional>
#include <iterator>
#include <map>
#include <queue>
#include <tuple>
#include <utility>
#include <vector>

#include "mocd/base/random.hpp"
#include "mocd/graph/disjoint_sets.hpp"
#include "mocd/graph/effort.hpp"
#include "mocd/graph/rows.hpp"
#include "mocd/leiden/contract.hpp"
#include "mocd/quality/problem.hpp"

namespace mocd {

/// Merges adjacent communities one pair at a time, whatever that costs in Q(γ).
class CommunityMerger {
 public:
  /// Starts from the communities 0..count-1 of `labels`. Two communities fit together if they have
  /// at most `max_size` nodes. Two that hold fixed nodes never merge. Under signs, all count as
  /// adjacent to the largest few.
  CommunityMerger(const Problem& problem, Labels labels, Node count, double resolution,
                  Effort& effort, Node max_size = kMaxNodes)
      : null_(problem.null),
        labels_(std::move(labels)),
        count_(count),
        scale_(problem.null_resolution(resolution) / problem.total_weight),
        effort_(effort),
        max_size_(max_size),
        communities_(count) {
    Problem contracted = contraction_of(problem, labels_, count, effort.scheduler());
    gather_rows(contracted);
    for (Node label = 0; label < count; ++label) {
      effort_.count_steps(1 + contracted.degree(label));
      communities_[label] = {contracted.size(label),
                             contracted.is_fixed(label),
                             contracted.null.amounts_of(label),
                             {}};
      by_size_.emplace(contracted.size(label), label);
      for (Offset arc = contracted.offsets[label]; arc < contracted.offsets[label + 1]; ++arc) {
        if (const Node other = contracted.neighbours[arc]; other < label) {
          link(label, other, contracted.weight(arc));
        }
      }
    }
    if (problem.is_signed()) {
      link_all_to_largest();
    }
  }

  /// Merges the pair that loses least, of those that touch and fit. Returns false if there is none.
  bool merge_best_pair() {
    while (!pairs_.empty()) {
      const auto [queued_gain, left, right] = pairs_.top();
      pairs_.pop();
      effort_.count_steps(1);
      if (communities_[left].links.count(right) == 0 || !fit(left, right)) {
        continue;
      }
      if (gain(left, right) < queued_gain) {
        pairs_.emplace(gain(left, right), left, right);
        continue;
      }
      merge(left, right);
      return true;
    }
    return false;
  }

  /// Merges the smallest community that has a neighbour, if it has under `size` nodes, into the
  /// best neighbour that fits, or else into a random one. Returns false if there is none.
  bool absorb_smallest(Node size, Random& random) {
    for (; !by_size_.empty() && by_size_.top().first < size; by_size_.pop()) {
      const auto [queued_size, small] = by_size_.top();
      const std::map<Node, double>& links = communities_[small].links;
      if (queued_size != communities_[small].size || links.empty()) {
        continue;
      }
      effort_.count_steps(links.size());
      Node best = std::next(links.begin(), random.index(links))->first;
      for (const auto& [other, weight] : links) {
        if (fit(small, other) && (!fit(small, best) || gain(small, other) > gain(small, best))) {
          best = other;
        }
      }
      merge(small, best);
      return true;
    }
    return false;
  }

  [[nodiscard]] Node count() const { return count_; }
  [[nodiscard]] Labels labels() {
    Labels labels;
    Helpers().generate(labels, labels_.size(),
                       [&](auto node) { return merged_.find(labels_[node]); });
    return labels;
  }

 private:
  struct Community {
    Node size = 0;
    bool is_fixed = false;
    NullModel::Amounts amounts;
    /// The weight to each adjacent community, ordered so that every platform visits them alike. It
    /// is empty once this community is merged away.
    std::map<Node, double> links;
  };

  [[nodiscard]] double gain(Node left, Node right) const {
    const Community& one = communities_[left];
    return one.links.at(right) - (scale_ * null_.between(one.amounts, communities_[right].amounts));
  }

  [[nodiscard]] bool fit(Node left, Node right) const {
    return communities_[left].size + communities_[right].size <= max_size_;
  }
  [[nodiscard]] bool both_fixed(Node left, Node right) const {
    return communities_[left].is_fixed && communities_[right].is_fixed;
  }

  void link(Node left, Node right, double weight) {
    if (!both_fixed(left, right)) {
      communities_[right].links[left] = (communities_[left].links[right] += weight);
      pairs_.emplace(gain(left, right), left, right);
    }
  }

  void link_all_to_largest() {
    constexpr Node kFew = 8;
    Labels largest = singletons(count_);
    stable_sort_by(largest, [&](Node label) { return kMaxNodes - communities_[label].size; });
    for (Node place = 1; place < count_; ++place) {
      for (Node larger = 0; larger < std::min(place, kFew); ++larger) {
        link(largest[place], largest[larger], 0);
      }
    }
  }

  /// Merges two communities. The one with fewer links gives them to the other.
  void merge(Node left, Node right) {
    if (communities_[left].links.size() < communities_[right].links.size()) {
      std::swap(left, right);
    }
    Community& kept = communities_[left];
    const Community gone = std::exchange(communities_[right], {});
    effort_.count_steps(2 * gone.links.size());
    kept.size += gone.size;
    by_size_.emplace(kept.size, left);
    kept.amounts = NullModel::joined(kept.amounts, gone.amounts);
    kept.is_fixed = kept.is_fixed || gone.is_fixed;
    for (const auto& [other, weight] : gone.links) {
      communities_[other].links.erase(right);
      if (other != left) {
        link(left, other, weight);
      }
    }
    for (auto entry = kept.links.begin(); gone.is_fixed && entry != kept.links.end();) {
      const Node other = entry++->first;
      if (both_fixed(left, other)) {
        communities_[other].links.erase(left);
        kept.links.erase(other);
      }
    }
    merged_.unite(left, right);
    --count_;
  }

  const NullModel& null_;
  Labels labels_;
  Node count_;
  double scale_;
  Effort& effort_;
  Node max_size_;
  std::vector<Community> communities_;
  DisjointSets merged_{count_};
  /// The adjacent pairs by gain. A gain only falls as it waits, so it is checked when it comes up.
  std::priority_queue<std::tuple<double, Node, Node>> pairs_;
  /// Sizes and labels, the smallest first; an entry is stale if the size has changed.
  std::priority_queue<std::pair<Node, Node>, std::vector<std::pair<Node, Node>>, std::greater<>>
      by_size_;
};

}  // namespace mocd
