#include "mocd/partition/overlaps.hpp"

#include <algorithm>
#include <numeric>

namespace mocd {

void Members::assign(const Labels& labels, Node count) {
  assign(labels, count, [&](const auto& add) {
    for (Node node = 0, end = static_cast<Node>(labels.size()); node < end; ++node) {
      add(node);
    }
  });
}

void Members::make_room(const Labels& labels, Node count) {
  // One place late, so that filling each list moves its start to where it belongs.
  starts.assign(count + 2, 0);
  for (const Node label : labels) {
    ++starts[label + 2];
  }
  std::partial_sum(starts.begin(), starts.end(), starts.begin());
  nodes.resize_unset(labels.size());
}

std::vector<Node> Members::divide(unsigned pieces) const {
  std::vector<Node> borders{0};
  for (std::size_t piece = 1; piece < pieces; ++piece) {
    const auto start =
        std::lower_bound(starts.begin(), starts.end(), piece * nodes.size() / pieces);
    if (const auto border = static_cast<Node>(start - starts.begin());
        border > borders.back() && border < count()) {
      borders.push_back(border);
    }
  }
  borders.push_back(count());
  return borders;
}

void cut_along(const Labels& borders, Labels& labels) {
  Members members;
  members.assign(borders, static_cast<Node>(borders.size()));
  // For each old label, its first node within the border at hand.
  Labels firsts(labels.size(), kNoLabel);
  for (const Node node : members.nodes) {
    Node& first = firsts[labels[node]];
    first = first != kNoLabel && borders[first] == borders[node] ? first : node;
    labels[node] = first;
  }
}

Buffer<double> strength_shares(const Graph& graph) {
  Buffer<double> shares(graph.node_count());
  for (Node node = 0; graph.total_weight > 0 && node < graph.node_count(); ++node) {
    shares[node] = graph.strength(node) / (2 * graph.total_weight);
  }
  return shares;
}

Buffer<double> totals_of(const Buffer<double>& weights, const Labels& labels, Node count) {
  Buffer<double> totals(count);
  for (Node node = 0; node < labels.size(); ++node) {
    totals[labels[node]] += weights[node];
  }
  return totals;
}

const Buffer<Node>& Overlaps::tally(Members::List nodes, const Labels& labels) {
  for (const Node label : met_) {
    shared_[label] = 0;
  }
  met_.clear();
  double total = 0;
  for (const Node node : nodes) {
    const double weight = weights_[node];
    double& shared = shared_[labels[node]];
    if (shared == 0 && weight > 0) {
      met_.push_back(labels[node]);
    }
    shared += weight;
    total += weight;
  }
  total_ = total;
  return met_;
}

}  // namespace mocd
