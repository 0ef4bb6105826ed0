#include <algorithm>
#include <cmath>

#include "mocd/graph/members.hpp"
#include "mocd/leiden/arrangement.hpp"
#include "mocd/leiden/leiden.hpp"
#include "mocd/measures/of_front.hpp"
#include "mocd/measures/of_partition.hpp"

namespace mocd {
namespace {

/// The number of fresh passes. Their resolutions divide the window of stability evenly.
constexpr std::size_t kPasses = 8;

std::vector<Labels> fresh_partitions(const Problem& graph, double resolution, Run& run) {
  std::vector<Labels> partitions(kPasses);
  run.scheduler().for_each(kPasses, [&](std::size_t pass, unsigned /*worker*/) {
    const double offset = kStabilityReach * ((static_cast<double>((2 * pass) + 1) / kPasses) - 1);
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
      confidences[node] = std::clamp((1 - against) * staying[own] / kPasses, 0.0, 1.0);
    }
  }
  return confidences;
}

}  // namespace mocd
