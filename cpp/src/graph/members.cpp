#include "mocd/graph/members.hpp"

#include <algorithm>
#include <numeric>
#include <utility>

#include "mocd/parallel/buckets.hpp"

namespace mocd {

/// A counting sort.
template <class NodeAt>
void Members::sort(const Labels& labels, Node count, const NodeAt& node_at) {
  // The counts stand two places late, so that filling each list moves its start to where it
  // belongs.
  starts.assign(count + 2, 0);
  for (const Node label : labels) {
    ++starts[label + 2];
  }
  std::partial_sum(starts.begin(), starts.end(), starts.begin());
  for (std::size_t index = 0; index < labels.size(); ++index) {
    const Node node = node_at(index);
    nodes[starts[labels[node] + 1]++] = node;
  }
  starts.pop_back();
}

/// Pieces of the nodes go into buckets by the high bits of their labels. Each bucket is then sorted
/// for itself.
template <class NodeAt>
void Members::sort_in_pieces(const Labels& labels, Node count, const NodeAt& node_at,
                             Helpers helpers) {
  constexpr unsigned kBucketBits = 8;
  const unsigned shift = std::max(bits_for(count), kBucketBits) - kBucketBits;
  const std::size_t bucket_count = ((count - 1) >> shift) + 1;
  const std::size_t piece_count = std::min(helpers.pieces_for(labels.size()), 64U);
  struct Labelled {
    Node node;
    Node label;
  };
  Buckets<Labelled> buckets;
  buckets.reset(piece_count, bucket_count);
  helpers.parallel_for(piece_count, [&](std::size_t piece) {
    const std::size_t begin = piece * labels.size() / piece_count;
    Buffer<Labelled> own;
    Helpers().generate(own, ((piece + 1) * labels.size() / piece_count) - begin, [&](auto index) {
      return Labelled{node_at(begin + index), labels[node_at(begin + index)]};
    });
    buckets.put(piece, own, [shift](const Labelled& one) { return one.label >> shift; });
  });
  starts.resize_unset(count + 1);
  starts[count] = static_cast<Node>(labels.size());
  helpers.parallel_for(bucket_count, [&](std::size_t bucket) {
    const auto first_label = static_cast<Node>(bucket << shift);
    Buffer<Node> next(std::min(Node{1} << shift, count - first_label));
    buckets.for_each_in(bucket, [&](const Labelled& one) { ++next[one.label - first_label]; });
    auto place = static_cast<Node>(buckets.count_before(bucket));
    for (Node index = 0; index < next.size(); ++index) {
      starts[first_label + index] = place;
      place += std::exchange(next[index], place);
    }
    buckets.for_each_in(
        bucket, [&](const Labelled& one) { nodes[next[one.label - first_label]++] = one.node; });
  });
}

void Members::assign(const Labels& labels, Node count, Helpers helpers) {
  nodes.resize_unset(labels.size());
  const auto node_at = [](std::size_t index) { return static_cast<Node>(index); };
  helpers.are_many_for(labels.size()) ? sort_in_pieces(labels, count, node_at, helpers)
                                      : sort(labels, count, node_at);
}

void Members::assign(const Labels& labels, Node count, const Buffer<Node>& order, Helpers helpers) {
  nodes.resize_unset(labels.size());
  const auto node_at = [first = order.data()](std::size_t index) { return first[index]; };
  helpers.are_many_for(labels.size()) ? sort_in_pieces(labels, count, node_at, helpers)
                                      : sort(labels, count, node_at);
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
