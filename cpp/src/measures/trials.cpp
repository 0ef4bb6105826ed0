// Two measures that partition the graph afresh, and see what is found again. *Confidence* does so
// at nearby resolutions, and judges each node. *Robustness* perturbs the graph, and judges each
// community:
//
//     for each of 8 trials:
//         multiply the weight of each edge by an exponential variate of mean 1
//         move ln γ by up to ±0.35, evenly over the trials
//         make two Leiden passes from singletons
//         give each community its highest Jaccard index with a community of that trial
//     robustness = the mean over the trials
//
// The Jaccard index of two sets of nodes is the size of their intersection over that of their
// union. Exponential weights are the Bayesian bootstrap (Rubin 1981) of the edges, and the mean
// Jaccard index is Hennig's (2007) measure of the stability of a cluster.

#include <algorithm>
#include <cmath>
#include <limits>

#include "mocd/graph/members.hpp"
#include "mocd/leiden/arrangement.hpp"
#include "mocd/leiden/leiden.hpp"
#include "mocd/measures/measures.hpp"

namespace mocd {
namespace {

constexpr std::size_t kTrials = 8;
constexpr int kPassesPerTrial = 2;
/// How far the trials move ln γ, either way.
constexpr double kResolutionReach = 0.35;

/// One pass for each trial. Their resolutions divide the window of stability evenly.
std::vector<Labels> fresh_partitions(const Problem& graph, double resolution, Run& run) {
  std::vector<Labels> partitions(kTrials);
  run.scheduler().for_each(kTrials, [&](std::size_t pass, unsigned /*worker*/) {
    const double offset = kStabilityReach * ((static_cast<double>((2 * pass) + 1) / kTrials) - 1);
    Effort effort(run.context());
    Random random(run.seed(), 0, pass);
    assign_singletons(partitions[pass], graph.node_count());
    Leiden(effort).pass(graph, {std::min(resolution * std::exp(offset), kLargestResolution)},
                        random, partitions[pass]);
  });
  return partitions;
}

/// The weight of the node's positive edges that leave its community, and its negative ones that do
/// not.
double weight_against(const Graph& graph, const Labels& labels, Node node) {
  double weight = weight_leaving(graph, labels, node);
  for (Offset arc = graph.offsets[node]; arc < graph.offsets[node + 1]; ++arc) {
    weight -= std::min(graph.weight(arc), 0.0);
  }
  return weight;
}

/// An exponential variate that is the same from both ends of an edge.
double factor_of_edge(std::uint64_t seed, Node one, Node other) {
  const auto [low, high] = std::minmax(one, other);
  const std::uint64_t bits = Random::mix(seed + Random::mix((std::uint64_t{low} << 32) + high));
  return -std::log1p(-Random::unit_of(bits));
}

void scale_amounts(NullModel& null, Node node, double factor) {
  if (null.kind == NullModel::Kind::kChannels) {
    for (Offset entry = null.starts[node]; entry < null.starts[node + 1]; ++entry) {
      null.amounts[entry].out *= factor;
      null.amounts[entry].in *= factor;
    }
    return;
  }
  null.out[node] *= factor;
  if (null.kind == NullModel::Kind::kProduct) {
    null.in[node] *= factor;
  }
}

/// A copy of the problem with random weights of the same total. Loops keep theirs.
///
/// All amounts of a node change by the same factor as its strength. For an undirected graph without
/// signs or layers, that is exactly the null model of the new weights.
Problem perturbed(const Problem& problem, bool null_follows_weights, std::uint64_t seed) {
  const Labels all = singletons(problem.node_count());
  Problem copy = nodes_of(problem, all);
  copy.offsets.copy_from(problem.offsets);
  copy.neighbours.copy_from(problem.neighbours);
  copy.weights.resize_unset(problem.neighbours.size());
  copy.weight_step = 0;
  double old_total = 0;
  double new_total = 0;
  for (const Node node : all) {
    for (Offset arc = problem.offsets[node]; arc < problem.offsets[node + 1]; ++arc) {
      copy.weights[arc] = problem.weight(arc) * factor_of_edge(seed, node, problem.neighbours[arc]);
      old_total += std::abs(problem.weight(arc));
      new_total += std::abs(copy.weights[arc]);
    }
  }
  const double scale = new_total > 0 ? old_total / new_total : 1;
  for (const Node node : all) {
    double old_sum = 0;
    double new_sum = 0;
    for (Offset arc = problem.offsets[node]; arc < problem.offsets[node + 1]; ++arc) {
      const double magnitude = std::max(std::abs(scale * copy.weights[arc]), kLeastWeight);
      copy.weights[arc] = std::copysign(magnitude, problem.weight(arc));
      old_sum += std::abs(problem.weight(arc));
      new_sum += magnitude;
    }
    copy.strengths[node] = std::max(problem.strength(node) - old_sum, 0.0) + new_sum;
    if (null_follows_weights && problem.strength(node) > 0) {
      scale_amounts(copy.null, node, copy.strength(node) / problem.strength(node));
    }
  }
  return copy;
}

/// For each community of `members`, its highest Jaccard index with one of `other`.
std::vector<double> best_matches(const Members& members, const Labels& other) {
  const Buffer<Node> sizes = sizes_of(other, count_of(other));
  Overlaps overlaps(sizes.size());
  std::vector<double> matches(members.count());
  for (Node community = 0; community < members.count(); ++community) {
    const double size = overlaps.tally(members[community], other);
    for (const Node label : overlaps.labels()) {
      const double jaccard = overlaps[label] / (size + sizes[label] - overlaps[label]);
      matches[community] = std::max(matches[community], jaccard);
    }
  }
  return matches;
}

/// Whether the community is a whole component within the resolution limit: it has under √(2m/γ)
/// edges, for a γ of at least 1. No trial can then join it to another, and none is likely to split
/// it.
bool is_untestable(const Problem& problem, Span<Node> nodes, const Labels& labels,
                   double resolution) {
  double edges = 0;
  for (const Node node : nodes) {
    for (const Node other : problem.neighbours_of(node)) {
      if (labels[other] != labels[node]) {
        return false;
      }
      edges += 0.5;
    }
  }
  return edges * edges * std::max(resolution, 1.0) <=
         static_cast<double>(problem.neighbours.size());
}

}  // namespace

std::vector<double> confidence(const Problem& problem, const PackedLabels<Node>& partition,
                               double resolution, const RunOptions& options) {
  check_resolution(resolution);
  Run run(options);
  const Arrangement searched = arrange(problem, run.context(), kCachedNodes);
  const Labels labels = searched.from_callers_order(partition);
  std::vector<double> confidences(partition.size(), 1);
  if (problem.neighbours.empty()) {
    return confidences;
  }

  const Members members(labels, searched.problem.node_count());
  const Buffer<double> shares = strength_shares(searched.problem);
  Overlaps overlaps(labels.size());
  Buffer<double> staying(labels.size());
  const std::vector<Labels> partitions = run.context().phase(
      "confidence", [&] { return fresh_partitions(searched.problem, resolution, run); });
  for (const Labels& fresh : partitions) {
    for (Node community = 0; community < members.count(); ++community) {
      const double total =
          overlaps.tally(members[community], fresh, [&](Node node) { return shares[node]; });
      for (const Node node : members[community]) {
        staying[node] += total > 0 ? overlaps[fresh[node]] / total : 1;
      }
    }
  }
  for (Node node = 0; node < partition.size(); ++node) {
    const Node own = searched.position[node];
    if (problem.strength(node) > 0 && !problem.is_fixed(node)) {
      const double against = weight_against(searched.problem, labels, own) / problem.strength(node);
      confidences[node] = std::clamp((1 - against) * staying[own] / kTrials, 0.0, 1.0);
    }
  }
  return confidences;
}

std::vector<double> robustness(const Problem& problem, const PackedLabels<Node>& partition,
                               double resolution, const RunOptions& options) {
  check_resolution(resolution);
  const Labels labels = labels_for(problem, partition);
  const Members members(labels, count_of(labels));
  Run run(options);
  const Arrangement searched = arrange(problem, run.context(), kCachedNodes);
  if (Effort::is_large(problem, run.tuning())) {
    run.scheduler().limit_tasks(1);  // each trial holds a copy of the graph
  }

  std::vector<std::vector<double>> matches(kTrials);
  const auto run_trial = [&](std::size_t trial, unsigned /*worker*/) {
    Random random(run.seed(), 0, trial);
    const Problem graph = perturbed(searched.problem, !problem.is_potts, random.next());
    const double offset = kResolutionReach * ((static_cast<double>(2 * trial) / (kTrials - 1)) - 1);
    const MoveSettings settings{std::min(resolution * std::exp(offset), kLargestResolution)};
    Effort effort(run.context());
    Leiden leiden(effort, LargeRounds::kSynchronous);
    Labels found = singletons(graph.node_count());
    for (int pass = 0; pass < kPassesPerTrial && !graph.neighbours.empty(); ++pass) {
      leiden.pass(graph, settings, random, found);
    }
    graph.connect(found, effort.helpers());
    matches[trial] = best_matches(members, picked(found, searched.position));
  };
  run.context().phase("robustness", [&] { run.scheduler().for_each(kTrials, run_trial); });

  std::vector<double> means(members.count());
  for (Node community = 0; community < members.count(); ++community) {
    for (const std::vector<double>& of_trial : matches) {
      means[community] += of_trial[community] / kTrials;
    }
    if (is_untestable(problem, members[community], labels, resolution)) {
      means[community] = std::numeric_limits<double>::quiet_NaN();
    }
  }
  return means;
}

}  // namespace mocd
