#include "mocd/measures/incident_weights.hpp"

#include <algorithm>

#include "mocd/graph/label_sums.hpp"

namespace mocd {
namespace {

/// `slots` is scratch space.
template <class Table>
IncidentWeights weights_at(const Rows& rows, const Labels& labels, Node node, Table by_label,
                           Node* slots) {
  IncidentWeights found;
  Node* end = slots;
  for (Offset arc = rows.offsets[node]; arc < rows.offsets[node + 1]; ++arc) {
    const Node other = rows.targets[arc];
    const double weight = rows.weights != nullptr ? rows.weights[arc] : 1;
    const bool is_inside = labels[other] == labels[node];
    if (other == node) {
      continue;
    }
    if (weight < 0) {
      (is_inside ? found.negative_inside : found.negative_outside) += weight;
    } else if (is_inside) {
      found.inside += weight;
      ++found.edges_inside;
    } else {
      found.outside += weight;
      by_label.claim(labels[other], weight, end);
    }
  }
  std::for_each(slots, end, [&](Node slot) {
    const double weight = by_label.release(slot).second;
    const double share = weight > 0 ? weight / found.outside : 0;
    found.outside_concentration += share * share;
  });
  return found;
}

}  // namespace

std::vector<IncidentWeights> incident_weights(const Rows& rows, const Labels& labels,
                                              Scheduler& scheduler) {
  std::vector<IncidentWeights> found(rows.node_count);
  const Node label_count = count_of(labels, scheduler);
  Helpers(scheduler).for_ranges(rows.node_count, rows.nodes_a_piece(), [&](auto begin, auto end) {
    auto& sums = scheduler.thread_scratch<LabelSums<double>>();
    auto& slots = scheduler.thread_scratch<Buffer<Node>>();
    for (auto node = static_cast<Node>(begin); node < end; ++node) {
      const std::size_t degree = rows.offsets[node + 1] - rows.offsets[node];
      slots.resize_unset(std::max(slots.size(), degree + 1));
      found[node] = sums.with_table(label_count, degree, [&](const auto table) {
        return weights_at(rows, labels, node, table, slots.data());
      });
    }
  });
  return found;
}

}  // namespace mocd
