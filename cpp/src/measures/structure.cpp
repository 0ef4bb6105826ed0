#include <algorithm>
#include <cmath>
#include <functional>
#include <numeric>

#include "mocd/measures/measures.hpp"

namespace mocd {
namespace {

/// The 2-core of the edges from some weight up, without weights or direction. Time slices are taken
/// each for itself, without the edges that couple them.
class Core {
 public:
  Core(const Problem& graph, double least_weight, Helpers helpers)
      : graph_(graph), least_weight_(least_weight), degrees_(graph.node_count()) {
    helpers.for_nodes(graph.node_count(), kWindow, [&](Node node) {
      Node degree = 0;
      for_each_neighbour(node, [&](Node /*other*/) { ++degree; });
      degrees_[node] = degree;
    });
    split_.share(degrees_);
    peel_leaves();
    edges_ = std::accumulate(degrees_.begin(), degrees_.end(), 0.0) / 2;
    expect_by_degrees(graph.slices);
  }

  [[nodiscard]] bool empty() const { return edges_ == 0; }

  /// Whether the number of partitions with these sizes, times the chance that one keeps so many
  /// edges inside, is under 1.
  [[nodiscard]] bool beats_chance(const Labels& labels, Node count, Helpers helpers) const {
    const Buffer<Node> sizes =
        sum_by_label(labels, count, [&](Node node) { return std::min(degrees_[node], Node{1}); });
    const auto present = static_cast<Node>(count - std::count(sizes.begin(), sizes.end(), 0));
    const double expected = null_.total(labels.data(), count) / (edges_ * edges_);
    const double inside = static_cast<double>(edges_inside(labels, helpers)) / edges_;
    if (present < 2 || inside <= expected) {
      return false;
    }
    // The binomial tail is Chernoff's bound, over a factor that decides on small graphs (Bahadur
    // and Rao 1960).
    constexpr double kTwoPi = 6.283185307179586;
    const double factor = std::sqrt(kTwoPi * edges_ * inside * (1 - inside)) *
                          (1 - (expected * (1 - inside) / (inside * (1 - expected))));
    const double log_chance =
        (-edges_ * evidence_per_edge({1 - inside, expected})) - std::log(std::max(factor, 1.0));
    return label_cost(sizes) - log_factorial(present) + log_chance < 0;
  }

 private:
  template <class Visit>
  void for_each_neighbour(Node node, const Visit& visit) const {
    for (Offset arc = graph_.offsets[node]; arc < graph_.offsets[node + 1]; ++arc) {
      const Node other = graph_.neighbours[arc];
      if (graph_.weight(arc) >= least_weight_ && graph_.weight(arc) > 0 &&
          (graph_.slices.empty() || graph_.slices[node] == graph_.slices[other])) {
        visit(other);
      }
    }
  }

  [[nodiscard]] Offset edges_inside(const Labels& labels, Helpers helpers) const {
    return split_.sum(helpers.sum_ranges(degrees_.size(), kWindow, [&](auto begin, auto end) {
      Offset count = 0;
      for (auto node = static_cast<Node>(begin); node < end; ++node) {
        if (degrees_[node] > 0) {
          for_each_neighbour(node, [&](Node other) {
            count += node < other && labels[node] == labels[other] && degrees_[other] > 0;
          });
        }
      }
      return count;
    }));
  }

  /// Removes all leaves, and then those that have become leaves, and so on. Each such round is an
  /// exchange on a split graph, where the rest of a very long path therefore stays.
  void peel_leaves() {
    constexpr std::size_t kMostSplitRounds = 1000;
    Buffer<Node> leaves = singletons(graph_.node_count());
    erase_where(leaves, [&](Node node) { return degrees_[node] != 1; });
    for (std::size_t round = 0; !leaves.empty() && (!split_ || round < kMostSplitRounds); ++round) {
      Buffer<Node> neighbours;
      for (const Node leaf : leaves) {
        degrees_[leaf] = 0;
        for_each_neighbour(leaf, [&](Node other) {
          if (degrees_[other] > 0) {
            neighbours.push_back(other);
          }
        });
      }
      split_.gather(neighbours);
      leaves.clear();
      for (const Node other : neighbours) {
        if (degrees_[other] == 2) {
          leaves.push_back(other);
        }
        degrees_[other] -= degrees_[other] > 0 ? 1 : 0;
      }
    }
  }

  void expect_by_degrees(const Buffer<Node>& slices) {
    if (slices.empty()) {
      null_.out.resize(degrees_.size());
      std::transform(degrees_.begin(), degrees_.end(), null_.out.begin(),
                     [](Node degree) { return degree / 2.0; });
      return;
    }
    null_.kind = NullModel::Kind::kChannels;
    null_.factors.assign(count_of(slices), 0);
    null_.starts.push_back(0);
    for (Node node = 0; node < slices.size(); ++node) {
      null_.amounts.push_back({slices[node], degrees_[node] / 2.0, degrees_[node] / 2.0});
      null_.starts.push_back(node + 1);
      null_.factors[slices[node]] += degrees_[node] / 2.0;
    }
    for (double& factor : null_.factors) {
      factor = edges_ / std::max(factor, 1.0);
    }
  }

  const Problem& graph_;
  const Split& split_ = graph_.split;
  double least_weight_;
  NullModel null_;
  Buffer<Node> degrees_;
  double edges_ = 0;
};

/// 0, and then the least weight of the heavier half of the arcs, of the heaviest quarter, and so
/// on.
std::vector<double> halving_weights(Buffer<double> weights) {
  erase_where(weights, [](double one) { return one <= 0; });
  std::vector<double> thresholds{0};
  double last = weights.empty() ? 0 : *std::min_element(weights.begin(), weights.end());
  while (weights.size() > 1) {
    const auto middle = weights.begin() + static_cast<std::ptrdiff_t>((weights.size() / 2) - 1);
    std::nth_element(weights.begin(), middle, weights.end(), std::greater<>());
    if (*middle > last) {
      last = thresholds.emplace_back(*middle);
    }
    weights.erase(middle + 1, weights.end());
  }
  return thresholds;
}

}  // namespace

bool shows_structure(const Arrangement& searched, const std::vector<Solution>& solutions,
                     Scheduler& scheduler) {
  if (solutions.empty()) {
    return false;
  }
  auto likeliest_first =
      mapped(envelope_of(solutions), [&](auto piece) { return &solutions[piece.index]; });
  std::sort(likeliest_first.begin(), likeliest_first.end(),
            by([](const Solution* one) { return one->description.length; }));

  // Only the caller's own graph has the slices, and the edges among fixed nodes.
  const bool as_given = !searched.callers->slices.empty() || !searched.callers->fixed.empty();
  const Problem& graph = as_given ? *searched.callers : searched.problem;

  std::vector<double> least_weights{0};
  for (std::size_t step = 0; step < least_weights.size(); ++step) {
    const Core core(graph, least_weights[step], scheduler);
    if (core.empty()) {
      break;
    }
    for (const Solution* const one : likeliest_first) {
      scheduler.checkpoint();
      const Labels labels =
          as_given ? one->labels.unpacked() : searched.from_callers_order(one->labels);
      if (core.beats_chance(labels, one->community_count, scheduler)) {
        return true;
      }
    }
    // No rank of a split graph knows all weights, so its heavier edges get no test of their own.
    if (step == 0 && !graph.split) {
      least_weights = halving_weights(Buffer<double>(graph.weights));
    }
  }
  return false;
}

}  // namespace mocd
