#include <algorithm>

#include "mocd/graph/label_sums.hpp"
#include "mocd/measures/measures.hpp"

namespace mocd {
namespace {

/// Adds up the edges at a node, and calls `add(label, weight)` for each positive one that leaves.
template <class Add>
void add_edges(const Rows& rows, const Labels& labels, Node node, IncidentWeights& own,
               const Add& add) {
  for (Offset arc = rows.offsets[node]; arc < rows.offsets[node + 1]; ++arc) {
    const Node other = rows.targets[arc];
    const double weight = rows.weight(arc);
    const bool is_inside = labels[other] == labels[node];
    if (other == node) {
      continue;
    }
    if (weight < 0) {
      (is_inside ? own.negative_inside : own.negative_outside) += weight;
    } else if (is_inside) {
      own.inside += weight;
      ++own.edges_inside;
    } else {
      own.outside += weight;
      add(labels[other], weight);
    }
  }
}

}  // namespace

std::vector<IncidentWeights> incident_weights(const Rows& rows, const Labels& labels,
                                              Scheduler& scheduler) {
  std::vector<IncidentWeights> found(rows.node_count);
  const Node label_count = count_of(labels, scheduler);
  Helpers(scheduler).for_ranges(rows.node_count, rows.nodes_a_piece(), [&](auto begin, auto end) {
    auto& sums = scheduler.thread_scratch<LabelSums<double>>();
    Buffer<Node> targets;
    Buffer<double> weights;
    for (auto node = static_cast<Node>(begin); node < end; ++node) {
      const std::size_t degree = rows.offsets[node + 1] - rows.offsets[node];
      targets.resize_unset(std::max(targets.size(), degree + 1));
      weights.resize_unset(targets.size());
      IncidentWeights own;
      const std::size_t count =
          sums.write_row(label_count, degree, kNoLabel, targets.data(), weights.data(),
                         [&](const auto& add) { add_edges(rows, labels, node, own, add); });
      for (std::size_t index = 0; index < count; ++index) {
        const double share = weights[index] > 0 ? weights[index] / own.outside : 0;
        own.outside_concentration += share * share;
      }
      found[node] = own;
    }
  });
  return found;
}

}  // namespace mocd
