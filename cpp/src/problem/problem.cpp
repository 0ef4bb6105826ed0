#include "mocd/problem/problem.hpp"

#include <algorithm>
#include <utility>

#include "mocd/partition/components.hpp"

namespace mocd {

double Problem::intra(const Labels& labels, Helpers helpers) const {
  const double cut = helpers.sum_ranges(node_count(), kWindow, [&](auto begin, auto end) {
    double sum = 0;
    for (auto node = static_cast<Node>(begin); node < end; ++node) {
      sum += weight_leaving(*this, labels, node);
    }
    return sum;
  });
  return total_weight > 0 ? ((cut / 2) + (2 * negative_weight)) / total_weight : 1;
}

Terms Problem::terms(const Labels& labels, Node label_count, Helpers helpers) const {
  return {intra(labels, helpers), share_of(null.total(labels.data(), label_count))};
}

Node Problem::connect(Labels& labels, Helpers helpers) const {
  return is_signed() ? number_by_first_node(labels) : split_into_components(*this, labels, helpers);
}

Buffer<Node> Problem::community_sizes(const Labels& labels, Node count) const {
  Buffer<Node> totals(count);
  for (Node node = 0; node < node_count(); ++node) {
    totals[labels[node]] += size(node);
  }
  return totals;
}

bool Problem::separate_fixed(Labels& labels) const {
  if (fixed.empty()) {
    return false;
  }
  Buffer<Node> scratch;
  const Node count = compact_labels(labels, scratch);
  Marks taken(count);
  Node fresh = count;
  for (Node node = 0; node < node_count(); ++node) {
    if (is_fixed(node) && std::exchange(taken[labels[node]], 1) != 0) {
      labels[node] = fresh++;
    }
  }
  return fresh > count;
}

}  // namespace mocd
