#include "mocd/limits/repair.hpp"

#include <algorithm>
#include <cstddef>
#include <deque>
#include <queue>
#include <utility>

#include "mocd/base/counting_sort.hpp"
#include "mocd/graph/members.hpp"
#include "mocd/limits/boundary_moves.hpp"
#include "mocd/limits/community_merger.hpp"
#include "mocd/quality/problem.hpp"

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
    grow_tree(root, deep, random, labels);

    const Node size = sum_of(below_, order_);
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
    return {below_[top], top};
  }

  /// A node of the part that kept its label in the last cut.
  [[nodiscard]] Node last_root() const { return order_.front(); }

 private:
  void grow_tree(Node root, bool deep, Random& random, const Labels& labels) {
    for (const Node node : order_) {
      parents_[node] = kNoLabel;
    }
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

  /// Lists a community's nodes as a random path, which will do under signs.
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
  const std::uint64_t last_effort = effort.spent() + cutting_work(problem, effort);
  Node count = compact_labels(labels);
  const Buffer<Node> sizes = problem.community_sizes(labels, count);
  std::priority_queue<std::pair<Node, Node>> largest;  // a size and a member
  for (const Node member : first_nodes(labels, count)) {
    largest.emplace(sizes[labels[member]], member);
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

/// The repair for communities that need not be connected. It lists the nodes community by
/// community, and cuts that list into as near to `count` parts as the limits allow. Each fixed node
/// starts a part of its own. Returns whether the limits then hold.
bool deal_out(const Problem& problem, const Limits& limits, Node count, Labels& labels) {
  Buffer<Node> order = singletons(problem.node_count());
  sort_by_key(order, order.size(), [&](Node node) { return labels[node]; });
  Buffer<Node> sizes;
  std::size_t total = 0;
  // A part with a large fixed node leaves fewer nodes to fill the others.
  std::size_t surplus = 0;
  for (const Node node : order) {
    total += problem.size(node);
    if (problem.is_fixed(node)) {
      labels[node] = static_cast<Node>(sizes.size());
      sizes.push_back(problem.size(node));
      surplus += sizes.back() - std::min(sizes.back(), limits.min_size);
    }
  }
  const auto fewest = std::max<std::size_t>(
      {limits.min_count, sizes.size(), (total + limits.max_size - 1) / limits.max_size});
  const auto most =
      std::min<std::size_t>({limits.max_count, order.size(),
                             std::max<std::size_t>((total - surplus) / limits.min_size, 1)});
  if (fewest > most) {
    return false;
  }
  sizes.resize(std::clamp<std::size_t>(count, fewest, most));

  // Each part gets `min_size` nodes, and the rest are spread evenly over those that have room.
  Buffer<Node> targets(sizes);
  std::size_t assigned = 0;
  for (Node& target : targets) {
    assigned += target = std::max(target, limits.min_size);
  }
  for (std::size_t part = 0; assigned < total; part = (part + 1) % targets.size()) {
    const Node added = targets[part] < limits.max_size ? 1 : 0;
    targets[part] += added;
    assigned += added;
  }
  Node part = 0;
  for (const Node node : order) {
    if (!problem.is_fixed(node)) {
      while (sizes[part] >= targets[part] && part + 1 < sizes.size()) {
        ++part;
      }
      labels[node] = part;
      sizes[part] += problem.size(node);
    }
  }
  return limits.hold(problem, labels, problem.connect(labels));
}

bool repair_in_rounds(const Problem& problem, const Limits& limits, double resolution,
                      RepairBudget budget, Random& random, Effort& effort, Labels& labels) {
  const Node careful_merges = effort.tuning()[kCarefulMerges];
  const std::uint64_t start = effort.spent();
  for (int round = 0;; ++round) {
    const Node count = problem.connect(labels);
    effort.count_scan(problem);
    if (limits.hold(problem, labels, count)) {
      return true;
    }
    const std::uint64_t work = effort.spent() - start;
    const bool spent = static_cast<double>(work) > budget.work ||
                       (effort.is_overdue() && work > 2 * cutting_work(problem, effort));
    if (round >= budget.rounds || spent) {
      return problem.is_signed() && deal_out(problem, limits, count, labels);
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

void anneal(const Problem& problem, double resolution, Effort& effort, Random& random,
            Labels& labels) {
  const Tuning& tuning = effort.tuning();
  const Objectives terms({"intra", "inter"});
  const auto quality = [&](const Zoning& zoning) {
    return Terms{zoning.costs[0], zoning.costs[1]}.quality(resolution);
  };
  BoundaryMoves moves(problem, terms);
  const Node count = split_into_components(problem, labels);
  moves.start_from(std::move(labels), count);
  Zoning current = moves.finish();
  for (int left = tuning[kRegroupSteps]; left > 0; --left) {
    moves.start_from(current);
    moves.mutate(random.chance(0.5) ? BoundaryMoves::Mutation::kNodeToBest
                                    : BoundaryMoves::Mutation::kGroupToRandom,
                 random);
    Zoning next = moves.finish();
    const double loss = quality(current) - quality(next);
    if (loss * problem.effective_edges <=
        tuning[kRegroupLoss] * random.unit() * left / tuning[kRegroupSteps]) {
      current = std::move(next);
    }
    // A step copies the labels and the tallies.
    effort.count_steps(32 + (problem.node_count() / 32) + count);
  }
  current.labels.unpack(labels);
}

}  // namespace

std::uint64_t cutting_work(const Problem& problem, const Effort& effort) {
  return effort.tuning()[kMaxCuttingScans] * Effort::of_scan(problem) /
         (effort.is_overdue() ? 4 : 1);
}

bool repair(const Problem& problem, const Limits& limits, double resolution, RepairBudget budget,
            Random& random, Effort& effort, Labels& labels) {
  return effort.step("repair", [&] {
    return repair_in_rounds(problem, limits, resolution, budget, random, effort, labels);
  });
}

bool regroup(const Problem& problem, Node count, const MoveSettings& settings, Leiden& leiden,
             Effort& effort, Random& random, Labels& labels) {
  const Problem small = effort.step("contraction", [&] {
    effort.count_scan(problem);
    return contraction_of(problem, labels, count, effort.scheduler());
  });
  Labels found = singletons(count);
  const unsigned halvings = random.below(effort.tuning()[kRegroupHalvings]);
  leiden.pass(small, {settings.resolution / (1U << halvings), settings.annealing}, random, found);
  const Limits counts{settings.limits.min_count, settings.limits.max_count};
  if (!repair(small, counts, settings.resolution, {2}, random, effort, found)) {
    return false;
  }
  if (small.null.kind != NullModel::Kind::kChannels && small.is_unsigned_and_free()) {
    effort.step("regrouping", [&] { anneal(small, settings.resolution, effort, random, found); });
  }
  labels = picked(found, labels);
  return true;
}

}  // namespace mocd
