#include "mocd/problem/problem.hpp"

#include <algorithm>
#include <numeric>
#include <utility>
#include <vector>

#include "mocd/partition/components.hpp"

namespace mocd {

double Problem::intra(const Labels& labels, Scheduler* helpers) const {
  // The same windows with helpers and without, so that the sum rounds alike.
  std::vector<double> cuts((node_count() + kWindow - 1) / kWindow);
  const auto add_up = [&](std::size_t window) {
    const auto first = static_cast<Node>(window * kWindow);
    double cut = 0;
    for (Node node = first, end = std::min(first + kWindow, node_count()); node < end; ++node) {
      cut += weight_leaving(*this, labels, node);
    }
    cuts[window] = cut;
  };
  if (helpers != nullptr) {
    helpers->parallel_for(cuts.size(), add_up);
  } else {
    for (std::size_t window = 0; window < cuts.size(); ++window) {
      add_up(window);
    }
  }
  const double cut = std::accumulate(cuts.begin(), cuts.end(), 0.0);
  return total_weight > 0 ? ((cut / 2) + (2 * negative_weight)) / total_weight : 1;
}

Terms Problem::terms(const Labels& labels, Node label_count, Scheduler* helpers) const {
  return {intra(labels, helpers), share_of(null.total(labels.data(), label_count))};
}

Node Problem::connect(Labels& labels) const {
  return is_signed() ? number_by_first_node(labels) : split_into_components(*this, labels);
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
