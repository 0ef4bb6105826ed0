#include "mocd/front/confidence.hpp"

#include <algorithm>
#include <cmath>
#include <stdexcept>

#include "mocd/front/stability.hpp"
#include "mocd/leiden/leiden.hpp"
#include "mocd/leiden/locality.hpp"
#include "mocd/objectives/modularity.hpp"
#include "mocd/partition/overlaps.hpp"

namespace mocd {
namespace {

/// They divide the window of stability evenly.
constexpr std::size_t kPasses = 8;

std::vector<Labels> fresh_partitions(const Graph& graph, double resolution, Run& run) {
  std::vector<Labels> partitions(kPasses);
  run.workers().for_each(kPasses, [&](std::size_t pass, unsigned /*worker*/) {
    const double offset = kStabilityReach * ((static_cast<double>((2 * pass) + 1) / kPasses) - 1);
    Effort effort(run.workers());
    Random random(run.seed(), 0, pass);
    assign_singletons(partitions[pass], graph.node_count());
    Leiden(effort).pass(graph, {std::min(resolution * std::exp(offset), kLargestResolution)},
                        random, partitions[pass]);
  });
  return partitions;
}

}  // namespace

std::vector<double> confidence(const Graph& graph, const PackedLabels<Node>& partition,
                               double resolution, const RunOptions& options) {
  if (!(resolution >= 0)) {
    throw std::invalid_argument("the resolution is negative or not a number");
  }
  Run run(options);
  const RenumberedGraph searched = renumber_for_locality(graph, run.workers(), kCachedNodes);
  const Labels labels = searched.from_callers_order(partition);
  std::vector<double> confidences(labels.size(), 1);
  if (graph.neighbours.empty()) {
    return confidences;
  }

  Members members;
  members.assign(labels, graph.node_count());
  const Buffer<double> shares = strength_shares(searched.graph);
  Overlaps overlaps(shares);
  Buffer<double> staying(labels.size());
  for (const Labels& fresh : fresh_partitions(searched.graph, resolution, run)) {
    for (Node community = 0; community < members.count(); ++community) {
      overlaps.tally(members[community], fresh);
      for (const Node node : members[community]) {
        staying[node] += overlaps.total() > 0 ? overlaps.with(fresh[node]) / overlaps.total() : 1;
      }
    }
  }
  for (Node node = 0; node < labels.size(); ++node) {
    if (const double strength = searched.graph.strength(node); strength > 0) {
      const double inside = 1 - (weight_leaving(searched.graph, labels, node) / strength);
      confidences[searched.original[node]] = std::clamp(inside * staying[node] / kPasses, 0.0, 1.0);
    }
  }
  return confidences;
}

}  // namespace mocd
