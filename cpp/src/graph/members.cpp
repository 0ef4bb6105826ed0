#include "mocd/graph/members.hpp"

#include <algorithm>

#include "mocd/base/counting_sort.hpp"
#include "mocd/parallel/buckets.hpp"

namespace mocd {

namespace {

/// Sorts the nodes `node_at(0)`, `node_at(1)` and so on by label, on many threads. Pieces of them
/// go into buckets by the high bits of their labels, and each bucket is then sorted for itself.
template <class NodeAt>
void sort_in_pieces(const Labels& labels, Node count, const NodeAt& node_at, Helpers helpers,
                    Members& members) {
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
  members.starts.resize_unset(count + 1);
  members.starts[count] = static_cast<Node>(labels.size());
  helpers.parallel_for(bucket_count, [&](std::size_t bucket) {
    const auto first_label = static_cast<Node>(bucket << shift);
    const auto first = static_cast<Node>(buckets.count_before(bucket));
    const auto list = [&](const auto& add) {
      buckets.for_each_in(bucket, [&](Labelled one) { add(one.label - first_label, one.node); });
    };
    Buffer<Node> starts;
    counting_sort(std::min(Node{1} << shift, count - first_label), starts, list,
                  [&](Node place, Node node) { members.nodes[first + place] = node; });
    std::transform(starts.begin(), starts.end() - 1, &members.starts[first_label],
                   [first](Node start) { return first + start; });
  });
}

template <class NodeAt>
void sort_nodes(const Labels& labels, Node count, const NodeAt& node_at, Helpers helpers,
                Members& members) {
  members.nodes.resize_unset(labels.size());
  if (helpers.are_many_for(labels.size())) {
    sort_in_pieces(labels, count, node_at, helpers, members);
    return;
  }
  const auto list = [&](const auto& add) {
    for (std::size_t index = 0; index < labels.size(); ++index) {
      add(labels[node_at(index)], node_at(index));
    }
  };
  counting_sort(count, members.starts, list,
                [nodes = members.nodes.data()](Node place, Node node) { nodes[place] = node; });
}

}  // namespace

void Members::assign(const Labels& labels, Node count, Helpers helpers) {
  sort_nodes(labels, count, [](auto index) { return static_cast<Node>(index); }, helpers, *this);
}

void Members::assign(const Labels& labels, Node count, const Buffer<Node>& order, Helpers helpers) {
  sort_nodes(
      labels, count, [all = order.data()](auto index) { return all[index]; }, helpers, *this);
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
  const Members members(borders, static_cast<Node>(borders.size()));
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

}  // namespace mocd
