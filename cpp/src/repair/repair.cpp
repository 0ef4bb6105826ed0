#include "mocd/repair/repair.hpp"

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <deque>
#include <queue>
#include <utility>
#include <vector>

#include "mocd/operators/community_merger.hpp"
#include "mocd/problem/problem.hpp"

namespace mocd {
namespace {

/// By how many nodes a piece misses being divisible into communities of allowed sizes.
std::uint64_t misfit(const Limits& limits, std::uint64_t size) {
  const std::uint64_t pieces = (size + limits.max_size - 1) / limits.max_size;
  const std::uint64_t least = pieces * limits.min_size;
  if (least <= size) {
    return 0;
  }
  return pieces == 1 ? least - size
                     : std::min(least - size, size - ((pieces - 1) * limits.max_size));
}

/// Cuts communities in two along an edge of a spanning tree, which leaves both parts connected.
class TreeCutter {
 public:
  TreeCutter(const Problem& problem, const Limits& limits, Effort& effort)
      : problem_(problem),
        limits_(limits),
        effort_(effort),
        parents_(problem.node_count(), kNoLabel),
        below_(problem.node_count()) {}

  /// Gives one part of the community of `member` the label `fresh`. Returns its size and a node of
  /// it. A deep tree offers more sizes to choose from, and a shallow one rounder parts.
  /// With `shed`, no further community is allowed, so it cuts off as little as will do.
  std::pair<Node, Node> cut(Node member, Node fresh, bool deep, bool shed, Random& random,
                            Labels& labels) {
    grow_tree(member, false, random, labels);
    const Node root = order_[random.index(order_)];
    forget_tree();
    grow_tree(root, deep, random, labels);

    Node size = 0;
    for (const Node node : order_) {
      size += below_[node];
    }
    const auto fault = [&](Node top) -> std::pair<std::uint64_t, Node> {
      const Node larger = std::max(below_[top], size - below_[top]);
      if (shed && larger <= limits_.max_size) {
        return {0, size - larger};
      }
      return {(shed ? 1 : 0) + misfit(limits_, larger) + misfit(limits_, size - larger), larger};
    };
    Node top = order_.back();
    for (std::size_t place = order_.size(); place-- > 1;) {
      below_[parents_[order_[place]]] += below_[order_[place]];
      top = fault(order_[place]) < fault(top) ? order_[place] : top;
    }
    for (const Node node : order_) {
      labels[node] = node == top || labels[parents_[node]] == fresh ? fresh : labels[node];
    }
    forget_tree();
    return {below_[top], top};
  }

  /// A node of the part that kept its label in the last cut.
  [[nodiscard]] Node last_root() const { return order_.front(); }

 private:
  void grow_tree(Node root, bool deep, Random& random, const Labels& labels) {
    order_.clear();
    if (problem_.is_signed()) {
      grow_chain(root, random, labels);
      return;
    }
    std::deque<std::pair<Node, Node>> frontier{{root, root}};
    while (!frontier.empty()) {
      const auto [node, parent] = deep ? frontier.back() : frontier.front();
      deep ? frontier.pop_back() : frontier.pop_front();
      if (parents_[node] != kNoLabel) {
        continue;
      }
      effort_.count_visit(problem_, node);
      parents_[node] = parent;
      below_[node] = problem_.size(node);
      order_.push_back(node);
      const Node degree = problem_.degree(node);
      const Node first = random.below(degree);
      for (Node index = 0; index < degree; ++index) {
        const Node other = problem_.neighbours[problem_.offsets[node] + ((first + index) % degree)];
        if (labels[other] == labels[root] && parents_[other] == kNoLabel) {
          frontier.emplace_back(other, node);
        }
      }
    }
  }

  /// Under signs a community need not be connected, so any order of its nodes will do.
  void grow_chain(Node root, Random& random, const Labels& labels) {
    effort_.count_scan(problem_);
    for (Node node = 0; node < labels.size(); ++node) {
      if (labels[node] == labels[root]) {
        order_.push_back(node);
        below_[node] = problem_.size(node);
      }
    }
    random.shuffle(order_);
    for (std::size_t place = 0; place < order_.size(); ++place) {
      parents_[order_[place]] = order_[place > 0 ? place - 1 : 0];
    }
  }

  void forget_tree() {
    for (const Node node : order_) {
      parents_[node] = kNoLabel;
    }
  }

  const Problem& problem_;
  const Limits& limits_;
  Effort& effort_;
  Buffer<Node> parents_;
  /// The size of each node's subtree.
  Buffer<Node> below_;
  Buffer<Node> order_;
};

/// Cuts the largest community while it is too large, or while there are too few.
void cut_largest(const Problem& problem, const Limits& limits, bool deep, Random& random,
                 Effort& effort, Labels& labels) {
  // A hub sheds one leaf a cut. Such graphs are better reached by merging from finer partitions.
  const std::uint64_t last_effort =
      effort.spent() + (effort.tuning().max_cutting_scans * Effort::of_scan(problem));
  Buffer<Node> scratch;
  Node count = compact_labels(labels, scratch);
  Buffer<Node> sizes = problem.community_sizes(labels, count);
  std::priority_queue<std::pair<Node, Node>> largest;  // a size and a member
  for (Node node = 0; node < problem.node_count(); ++node) {
    if (const Node size = std::exchange(sizes[labels[node]], 0); size > 0) {
      largest.emplace(size, node);
    }
  }
  TreeCutter cutter(problem, limits, effort);
  while (!largest.empty() && (largest.top().first > limits.max_size || count < limits.min_count) &&
         effort.spent() < last_effort) {
    const auto [size, member] = largest.top();
    largest.pop();
    if (size == problem.size(member)) {
      continue;  // it is one node
    }
    const bool shed = count >= limits.max_count;
    const std::pair<Node, Node> part = cutter.cut(member, count++, deep, shed, random, labels);
    largest.push(part);
    largest.emplace(size - part.first, cutter.last_root());
  }
}

bool repair_in_rounds(const Problem& problem, const Limits& limits, double resolution, int rounds,
                      Random& random, Effort& effort, Labels& labels) {
  const Node careful_merges = effort.tuning().careful_merges;
  for (int round = 0;; ++round) {
    const Node count = problem.connect(labels);
    effort.count_scan(problem);
    if (limits.hold(problem, labels, count)) {
      return true;
    }
    if (round == rounds) {
      return false;
    }
    CommunityMerger merger(problem, std::move(labels), count, resolution, effort, limits.max_size);
    while (merger.absorb_smallest(limits.min_size, random)) {
    }
    while (merger.count() > limits.max_count) {
      const bool careful = merger.count() - limits.max_count <= careful_merges;
      if (!(careful && merger.merge_best_pair()) &&
          !merger.absorb_smallest(Limits::kNone, random)) {
        break;
      }
    }
    labels = merger.labels();
    cut_largest(problem, limits, round % 2 == 1, random, effort, labels);
  }
}

}  // namespace

bool repair(const Problem& problem, const Limits& limits, double resolution, int rounds,
            Random& random, Effort& effort, Labels& labels) {
  return effort.step("repair", [&] {
    return repair_in_rounds(problem, limits, resolution, rounds, random, effort, labels);
  });
}

}  // namespace mocd
