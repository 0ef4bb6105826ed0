#include <algorithm>
#include <cmath>
#include <functional>
#include <numeric>
#include <utility>

#include "mocd/graph/members.hpp"
#include "mocd/measures/description_length.hpp"
#include "mocd/measures/measures.hpp"

namespace mocd {
namespace {

/// The positive weight from some nodes to each community.
struct EdgeSums {
  explicit EdgeSums(Node count) : weights(count), arcs(count) {}

  void assign_node(const Graph& graph, const Labels& labels, Node node) {
    clear();
    for (Offset arc = graph.offsets[node]; arc < graph.offsets[node + 1]; ++arc) {
      if (const double weight = graph.weight(arc); weight > 0) {
        weights.add(labels[graph.neighbours[arc]], weight);
        arcs.add(labels[graph.neighbours[arc]], 1);
        total += weight;
        squares += weight * weight;
      }
    }
  }

  /// Adds all but the counts of arcs, which matter only for a single node.
  void add(const EdgeSums& other) {
    for (const Node label : other.weights.labels()) {
      weights.add(label, other.weights[label]);
      total += other.weights[label];
    }
    squares += other.squares;
  }

  void clear() {
    weights.clear();
    arcs.clear();
    total = squares = 0;
  }

  Overlaps weights;
  Overlaps arcs;
  double total = 0;
  double squares = 0;
};

/// A node's link to another community that is heavy enough, and has yet to beat chance.
struct Candidate {
  Node node;
  Node label;
  /// The node's edges to that community, and all its edges, each of the weight `unit`.
  Node hits;
  Node trials;
  double unit;
  /// The node's weight to that community, to its own, and in all. `of_fellows` turns them into
  /// those of the other nodes of its own.
  double there;
  double at_home;
  double total;
  double log_chance = 0;
};

void add_candidates(const EdgeSums& own, Node node, Node home, std::vector<Candidate>& candidates) {
  // Weights count as so many equal edges as vary alike, but one heavy edge never as several.
  const double unit = own.squares / own.total;
  for (const Node label : own.weights.labels()) {
    // A hub beats chance with links that are a trifle to it.
    if (label == home || 2 * own.weights[label] < own.weights[home] || !(unit > 0)) {
      continue;
    }
    const double hits = std::min(std::round(own.weights[label] / unit), own.arcs[label]);
    const double trials = hits + std::round((own.total - own.weights[label]) / unit);
    if (hits >= 2 && trials <= kMaxNodes) {
      candidates.push_back({node, label, static_cast<Node>(hits), static_cast<Node>(trials), unit,
                            own.weights[label], own.weights[home], own.total});
    }
  }
}

void of_fellows(const EdgeSums& community, Node home, Candidate& link) {
  // One edge more, or a small community's silence would count as certainty.
  const double spare = std::max(link.unit, community.squares / community.total);
  link.there = community.weights[link.label] - link.there + spare;
  link.at_home = community.weights[home] - link.at_home;
  link.total = community.total - link.total + spare;
}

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

/// Benjamini and Hochberg's (1995) rule, which asks less of a link the more links beat chance. The
/// rate is far from spent: the tails of whole counts overstate chance, and light links are not
/// tried.
std::vector<Node> beyond_chance(std::vector<Candidate> candidates, double test_count) {
  constexpr double kFalseRate = 0.5;
  std::sort(candidates.begin(), candidates.end(), by(std::mem_fn(&Candidate::log_chance)));
  std::size_t count = candidates.size();
  while (count > 0 && candidates[count - 1].log_chance >
                          std::log(kFalseRate * static_cast<double>(count) / test_count)) {
    --count;
  }
  std::vector<Node> pairs;
  for (std::size_t index = 0; index < count; ++index) {
    pairs.insert(pairs.end(), {candidates[index].node, candidates[index].label});
  }
  return pairs;
}

}  // namespace

std::vector<Node> further_memberships(const Problem& problem, const PackedLabels<Node>& partition,
                                      const RunOptions& options) {
  const Labels labels = labels_for(problem, partition);
  const Node count = count_of(labels);
  const Members members(labels, count);
  Scheduler scheduler(1, options.check_interrupt);
  EdgeSums community(count);
  EdgeSums own(count);
  Buffer<double> volumes(count);
  std::vector<Candidate> candidates;
  for (Node home = 0; home < count; ++home) {
    const std::size_t first = candidates.size();
    for (const Node node : members[home]) {
      if (node % kWindow == 0) {
        scheduler.checkpoint();
      }
      own.assign_node(problem, labels, node);
      add_candidates(own, node, home, candidates);
      community.add(own);
    }
    for (std::size_t index = first; index < candidates.size(); ++index) {
      of_fellows(community, home, candidates[index]);
    }
    volumes[home] = community.total;
    community.clear();
  }

  const double whole = std::accumulate(volumes.begin(), volumes.end(), 0.0);
  for (Candidate& link : candidates) {
    const double by_size =
        (link.total - link.at_home) * (volumes[link.label] / (whole - volumes[labels[link.node]]));
    link.log_chance =
        log_binomial_tail(link.trials, link.hits, std::max(link.there, by_size) / link.total);
  }
  return beyond_chance(std::move(candidates), static_cast<double>(labels.size()) * (count - 1.0));
}

}  // namespace mocd
