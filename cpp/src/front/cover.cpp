#include "mocd/front/cover.hpp"

#include <algorithm>
#include <cmath>

#include "mocd/objectives/description_length.hpp"
#include "mocd/partition/overlaps.hpp"
#include "mocd/problem/arrangement.hpp"

namespace mocd {
namespace {

/// The positive weight from some nodes to each community.
struct Ties {
  explicit Ties(Node count) : weights(count), arcs(count) {}

  void add(const Graph& graph, const Labels& labels, Node node) {
    for (Offset arc = graph.offsets[node]; arc < graph.offsets[node + 1]; ++arc) {
      if (const double weight = graph.weight(arc); weight > 0) {
        const Node label = labels[graph.neighbours[arc]];
        if (arcs[label]++ == 0) {
          met.push_back(label);
        }
        weights[label] += weight;
        total += weight;
        squares += weight * weight;
      }
    }
  }

  void clear() {
    for (const Node label : met) {
      weights[label] = 0;
      arcs[label] = 0;
    }
    met.clear();
    total = squares = 0;
  }

  Buffer<double> weights;
  Buffer<Offset> arcs;
  Buffer<Node> met;
  double total = 0;
  double squares = 0;
};

/// A bound on the logarithm of the chance of so many hits or more; close where that is small.
double log_binomial_tail(Node trials, Node hits, double chance) {
  // Each further term is at most this share of the one before.
  const double fall = (trials - hits) * chance / ((hits + 1) * (1 - chance));
  if (!(chance < 1 && fall < 1)) {
    return 0;
  }
  return log_factorial(trials) - log_factorial(hits) - log_factorial(trials - hits) +
         (hits * std::log(chance)) + ((trials - hits) * std::log1p(-chance)) - std::log1p(-fall);
}

/// Of a node's tie to `label`, given its own ties, those of its community `home`, and all.
double log_chance(const Ties& own, const Ties& of_all, const Ties& whole, Node home, Node label) {
  // Weights count as so many equal edges as vary alike, but one heavy edge never as several.
  const double unit = own.squares / own.total;
  if (!(unit > 0)) {
    return 0;
  }
  const auto edges = [&](double weight) { return std::round(weight / unit); };
  const double hits = std::min(edges(own.weights[label]), static_cast<double>(own.arcs[label]));
  const double trials = hits + edges(own.total - own.weights[label]);
  if (hits < 2 || !(trials <= kMaxNodes)) {
    return 0;
  }
  // One edge more, or a small community's silence would count as certainty.
  const double spare = std::max(unit, of_all.squares / of_all.total);
  const double fellows = of_all.total - own.total + spare;
  const double leaving = fellows - (of_all.weights[home] - own.weights[home]);
  const double by_size = leaving * (whole.weights[label] / (whole.total - whole.weights[home]));
  const double by_habit = of_all.weights[label] - own.weights[label] + spare;
  return log_binomial_tail(static_cast<Node>(trials), static_cast<Node>(hits),
                           std::max(by_habit, by_size) / fellows);
}

}  // namespace

std::vector<Membership> further_memberships(const Problem& problem,
                                            const PackedLabels<Node>& partition,
                                            const RunOptions& options) {
  const Labels labels = labels_for(problem, partition);
  const Node count = labels.empty() ? 0 : *std::max_element(labels.begin(), labels.end()) + 1;
  Members members;
  members.assign(labels, count);
  Ties whole(count);
  for (Node node = 0; node < labels.size(); ++node) {
    whole.add(problem, labels, node);
  }
  // Chance then gives one node in a hundred a membership, at most.
  constexpr double kFalseShare = 0.01;
  const double limit = std::log(kFalseShare / std::max<double>(count - 1.0, 1));

  Workers workers(1, options.check_interrupt);
  Ties of_all(count);
  Ties own(count);
  std::vector<Membership> found;
  for (Node home = 0; home < count; ++home) {
    of_all.clear();
    for (const Node node : members[home]) {
      of_all.add(problem, labels, node);
    }
    for (const Node node : members[home]) {
      if (node % kWindow == 0) {
        workers.checkpoint();
      }
      own.clear();
      own.add(problem, labels, node);
      for (const Node label : own.met) {
        if (label != home && own.arcs[label] > 1 &&
            log_chance(own, of_all, whole, home, label) < limit) {
          found.push_back({node, label});
        }
      }
    }
  }
  return found;
}

}  // namespace mocd
