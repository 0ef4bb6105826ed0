#include "mocd/graph/members.hpp"

#include <algorithm>
#include <numeric>

#include "mocd/base/counting_sort.hpp"
#include "mocd/graph/effort.hpp"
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

}  // namespace

void Members::assign(const Labels& labels, Node count, Helpers helpers, const Node* order) {
  const auto node_at = [order](std::size_t index) {
    return order != nullptr ? order[index] : static_cast<Node>(index);
  };
  nodes.resize_unset(labels.size());
  if (helpers.are_many_for(labels.size())) {
    sort_in_pieces(labels, count, node_at, helpers, *this);
    return;
  }
  const auto list = [&](const auto& add) {
    for (std::size_t index = 0; index < labels.size(); ++index) {
      add(labels[node_at(index)], node_at(index));
    }
  };
  counting_sort(count, starts, list,
                [all = nodes.data()](Node place, Node node) { all[place] = node; });
}

std::vector<Node> Members::divide(const Graph& graph, Helpers helpers) const {
  const std::size_t pieces = helpers.pieces_for(graph.neighbours.size());
  const std::size_t block = 1 + (nodes.size() / (16 * pieces));
  // The work before each block of members, of which a piece has about 16.
  Buffer<Offset> before(16 * pieces);
  helpers.for_ranges(pieces > 1 ? nodes.size() : 0, 16 * block, [&](auto begin, auto end) {
    for (std::size_t first = begin; first < end; first += block) {
      const Node* const last = nodes.data() + std::min(first + block, end);
      before[first / block] = std::accumulate(
          nodes.data() + first, last, Offset{0},
          [&](Offset sum, Node node) { return sum + Effort::of_visits(1, graph.degree(node)); });
    }
  });
  const Offset total = Helpers().exclusive_sums(before);
  std::vector<Node> borders{0};
  for (std::size_t piece = 1; piece < pieces; ++piece) {
    const auto blocks =
        std::lower_bound(before.begin(), before.end(), piece * total / pieces) - before.begin();
    const auto start = std::lower_bound(starts.begin(), starts.end(), blocks * block);
    if (const auto border = static_cast<Node>(start - starts.begin());
        border > borders.back() && border < count()) {
      borders.push_back(border);
    }
  }
  borders.push_back(count());
  return borders;
}

void cut_along(const Labels& borders, Labels& labels, Helpers helpers) {
  // Once the nodes are sorted by both labels, each new community is a run of them.
  const Members by_label(labels, count_of(labels, helpers), helpers);
  Members by_both;
  by_both.assign(borders, count_of(borders, helpers), helpers, by_label.nodes.data());
  const Buffer<Node>& order = by_both.nodes;
  Buffer<Node> numbers;
  helpers.generate(numbers, order.size(), [&](std::size_t place) {
    const Node node = order[place];
    const Node next = order[std::min(place + 1, order.size() - 1)];
    return labels[node] != labels[next] || borders[node] != borders[next];
  });
  helpers.exclusive_sums(numbers);
  helpers.for_nodes(order.size(), Helpers::kLightRange,
                    [&](Node place) { labels[order[place]] = numbers[place]; });
}

Buffer<double> strength_shares(const Graph& graph) {
  Buffer<double> shares(graph.node_count());
  for (Node node = 0; graph.total_weight > 0 && node < graph.node_count(); ++node) {
    shares[node] = graph.strength(node) / (2 * graph.total_weight);
  }
  return shares;
}

}  // namespace mocd
