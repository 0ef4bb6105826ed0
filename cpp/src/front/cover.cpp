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
  explicit Ties(Node count) : weights(count) {}

  void add(const Graph& graph, const Labels& labels, Node node) {
    for (Offset arc = graph.offsets[node]; arc < graph.offsets[node + 1]; ++arc) {
      if (const double weight = graph.weight(arc); weight > 0) {
        const Node label = labels[graph.neighbours[arc]];
        if (weights[label] == 0) {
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
    }
    met.clear();
    total = squares = 0;
  }

  Buffer<double> weights;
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

}  // namespace

std::vector<Membership> further_memberships(const Problem& problem,
                                            const PackedLabels<Node>& partition,
                                            const RunOptions& options) {
  const Labels labels = labels_for(problem, partition);
  const Node count = labels.empty() ? 0 : *std::max_element(labels.begin(), labels.end()) + 1;
  Members members;
  members.assign(labels, count);
  const Buffer<double> shares = totals_of(strength_shares(problem), labels, count);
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
      // Weights count as so many equal edges as vary alike.
      const double unit = own.squares / own.total;
      const double fellows = of_all.total - own.total;
      const double leaving = fellows - (of_all.weights[home] - own.weights[home]);
      const double outward = (leaving + unit) / (fellows + unit) / (1 - shares[home]);
      const auto edges = [&](double weight) {
        return static_cast<Node>(std::min<double>(weight / unit + 0.5, problem.degree(node)));
      };
      for (const Node label : own.met) {
        if (label == home || !(unit > 0) || edges(own.weights[label]) < 2) {
          continue;
        }
        // One edge more, or a small community's silence would count as certainty.
        const double of_fellows =
            (of_all.weights[label] - own.weights[label] + unit) / (fellows + unit);
        const double chance = std::max(of_fellows, outward * shares[label]);
        if (log_binomial_tail(edges(own.total), edges(own.weights[label]), chance) < limit) {
          found.push_back({node, label});
        }
      }
    }
  }
  return found;
}

}  // namespace mocd
