#pragma once

#include <functional>
#include <map>
#include <queue>
#include <tuple>
#include <utility>
#include <vector>

#include "mocd/base/random.hpp"
#include "mocd/graph/disjoint_sets.hpp"
#include "mocd/graph/effort.hpp"
#include "mocd/graph/labels.hpp"
#include "mocd/quality/problem.hpp"

namespace mocd {

/// Merges adjacent communities one pair at a time, whatever that costs in Q(γ).
class CommunityMerger {
 public:
  /// Starts from the communities 0..count-1 of `labels`. Two communities fit together if they have
  /// at most `max_size` nodes. Two that hold fixed nodes never merge. Under signs, all count as
  /// adjacent to the largest few.
  CommunityMerger(const Problem& problem, Labels labels, Node count, double resolution,
                  Effort& effort, Node max_size = kMaxNodes);

  /// Merges the pair that loses least, of those that touch and fit. Returns false if there is none.
  bool merge_best_pair();

  /// Merges the smallest community that has a neighbour, if it has under `size` nodes, into the
  /// best neighbour that fits, or else into a random one. Returns false if there is none.
  bool absorb_smallest(Node size, Random& random);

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

  [[nodiscard]] double gain(Node left, Node right) const;
  [[nodiscard]] bool fit(Node left, Node right) const {
    return communities_[left].size + communities_[right].size <= max_size_;
  }
  [[nodiscard]] bool both_fixed(Node left, Node right) const {
    return communities_[left].is_fixed && communities_[right].is_fixed;
  }
  void link(Node left, Node right, double weight);
  void link_all_to_largest();
  void merge(Node left, Node right);

  const NullModel& null_;
  Labels labels_;
  Node count_;
  double scale_;
  Effort& effort_;
  Node max_size_;
  std::vector<Community> communities_;
  DisjointSets merged_;
  /// The adjacent pairs by gain. A gain only falls while it waits, so it is checked when it comes
  /// up.
  std::priority_queue<std::tuple<double, Node, Node>> pairs_;
  /// Sizes and labels, the smallest first; an entry is stale if the size has changed.
  std::priority_queue<std::pair<Node, Node>, std::vector<std::pair<Node, Node>>, std::greater<>>
      by_size_;
};

}  // namespace mocd
