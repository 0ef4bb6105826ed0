#include "mocd/graph/build.hpp"

#include <algorithm>
#include <cassert>
#include <cmath>
#include <cstring>
#include <numeric>
#include <stdexcept>
#include <string>
#include <utility>
#include <vector>

#include "mocd/runtime/random.hpp"

namespace mocd {
namespace {

void check(const EdgeList& edges) {
  if (edges.node_count > kMaxNodes) {
    throw std::invalid_argument("the graph has " + std::to_string(edges.node_count) +
                                " nodes; the limit is " + std::to_string(kMaxNodes));
  }
  for (std::size_t end = 0; end < 2 * edges.edge_count; ++end) {
    if (static_cast<std::uint64_t>(edges.ends[end]) >= edges.node_count) {
      throw std::invalid_argument("edge " + std::to_string(end / 2) + " ends at node " +
                                  std::to_string(edges.ends[end]) + ", but the graph has " +
                                  std::to_string(edges.node_count) + " nodes");
    }
  }
  for (std::size_t edge = 0; edges.weights != nullptr && edge < edges.edge_count; ++edge) {
    if (!std::isfinite(edges.weights[edge]) || edges.weights[edge] < 0) {
      throw std::invalid_argument("edge " + std::to_string(edge) + " has weight " +
                                  std::to_string(edges.weights[edge]) +
                                  "; weights must be finite and not negative");
    }
  }
}

/// Every scaled weight passes through here, so that one above zero stays so, sign and all.
double kept_from_underflow(double scaled, double weight) {
  return weight == 0 || std::abs(scaled) >= kLeastWeight ? scaled
                                                         : std::copysign(kLeastWeight, weight);
}

/// Divides by a power of two, which is exact, so that the largest magnitude lies in [1, 2).
/// Sums and squares of weights then stay in range.
void normalise(Buffer<double>& weights) {
  double largest = 0;
  for (const double weight : weights) {
    largest = std::max(largest, std::abs(weight));
  }
  const int exponent = largest > 0 ? std::ilogb(largest) : 0;
  for (double& weight : weights) {
    weight = kept_from_underflow(exponent == 0 ? weight : std::ldexp(weight, -exponent), weight);
  }
}

/// Each edge from both its ends, and a loop once. A negative weight marks an arc that comes in.
struct Arcs {
  Buffer<Offset> offsets;
  Buffer<Node> targets;
  Buffer<double> weights;
};

Arcs group_by_node(const EdgeList& edges) {
  Arcs arcs;
  arcs.offsets.resize(edges.node_count + 1);
  const auto end = [&](std::size_t index) { return static_cast<Node>(edges.ends[index]); };
  for (std::size_t edge = 0; edge < edges.edge_count; ++edge) {
    ++arcs.offsets[end(2 * edge) + 1];
    arcs.offsets[end((2 * edge) + 1) + 1] += end(2 * edge) != end((2 * edge) + 1) ? 1 : 0;
  }
  std::partial_sum(arcs.offsets.begin(), arcs.offsets.end(), arcs.offsets.begin());
  arcs.targets.resize(arcs.offsets.back());
  arcs.weights.resize(edges.weights != nullptr || edges.directed ? arcs.offsets.back() : 0);

  Buffer<Offset> next = arcs.offsets;
  const auto add = [&](Node node, Node target, double weight) {
    const Offset arc = next[node]++;
    arcs.targets[arc] = target;
    if (!arcs.weights.empty()) {
      arcs.weights[arc] = weight;
    }
  };
  for (std::size_t edge = 0; edge < edges.edge_count; ++edge) {
    const Node from = end(2 * edge);
    const Node to = end((2 * edge) + 1);
    const double weight = edges.weights != nullptr ? edges.weights[edge] : 1;
    add(from, to, weight);
    if (from != to) {
      add(to, from, edges.directed ? -weight : weight);
    }
  }
  return arcs;
}

/// Transposing a symmetric adjacency changes nothing but to sort each row, in linear time.
Arcs sort_targets(const Arcs& arcs, bool directed) {
  Arcs sorted{arcs.offsets, Buffer<Node>(arcs.targets.size()), Buffer<double>(arcs.weights.size())};
  Buffer<Offset> next = arcs.offsets;
  for (Node node = 0; node + 1 < arcs.offsets.size(); ++node) {
    for (Offset arc = arcs.offsets[node]; arc < arcs.offsets[node + 1]; ++arc) {
      const Offset reverse = next[arcs.targets[arc]]++;
      sorted.targets[reverse] = node;
      if (!arcs.weights.empty()) {
        const bool flips = directed && arcs.targets[arc] != node;
        sorted.weights[reverse] = flips ? -arcs.weights[arc] : arcs.weights[arc];
      }
    }
  }
  return sorted;
}

/// All the edges between two nodes.
struct Link {
  double out = 0;
  double in = 0;
};

/// Adds from the lightest up, so that the sum does not depend on the order of the edges.
Link merge_parallel(Arcs& arcs, Offset begin, Offset end) {
  if (arcs.weights.empty()) {
    return {static_cast<double>(end - begin), 0};
  }
  double* const weights = arcs.weights.data();
  if (end - begin > 2) {
    std::sort(weights + begin, weights + end,
              [](double left, double right) { return std::abs(left) < std::abs(right); });
  }
  Link link;
  for (Offset arc = begin; arc < end; ++arc) {
    (weights[arc] > 0 ? link.out : link.in) += std::abs(weights[arc]);
  }
  return link;
}

/// Calls `visit(node, target, link)` for each linked pair, in rising order.
template <class Visit>
void for_each_link(Arcs& arcs, const Visit& visit) {
  for (Node node = 0; node + 1 < arcs.offsets.size(); ++node) {
    const Offset row_end = arcs.offsets[node + 1];
    for (Offset begin = arcs.offsets[node], end = begin; begin < row_end; begin = end) {
      while (end < row_end && arcs.targets[end] == arcs.targets[begin]) {
        ++end;
      }
      const Link link = merge_parallel(arcs, begin, end);
      if (link.out + link.in > 0) {
        visit(node, arcs.targets[begin], link);
      }
    }
  }
}

}  // namespace

Graph build_graph(const EdgeList& edges) {
  check(edges);
  Arcs arcs = sort_targets(group_by_node(edges), edges.directed);
  normalise(arcs.weights);

  // Merged weights are scaled again, so that two parallel edges and one of twice the weight give
  // one graph. Where all are equal, no weights are stored.
  double lightest = HUGE_VAL;
  double heaviest = 0;
  for_each_link(arcs, [&](Node /*node*/, Node /*target*/, const Link& link) {
    lightest = std::min(lightest, link.out + link.in);
    heaviest = std::max(heaviest, link.out + link.in);
  });
  const bool weighted = lightest < heaviest;
  const double unit = weighted ? std::ldexp(1.0, std::ilogb(heaviest)) : heaviest;

  Graph graph;
  graph.offsets.resize(edges.node_count + 1);
  graph.neighbours.reserve(arcs.targets.size());
  graph.weights.reserve(weighted ? arcs.targets.size() : 0);
  graph.out_strengths.resize(edges.node_count);
  graph.in_strengths.resize(edges.directed ? edges.node_count : 0);
  double squares = 0;
  double weighted_logs = 0;
  for_each_link(arcs, [&](Node node, Node target, const Link& link) {
    const double out = kept_from_underflow(link.out / unit, link.out);
    const double in = kept_from_underflow(link.in / unit, link.in);
    const double weight = weighted ? out + in : 1;
    const bool loop = node == target;
    if (edges.directed || node <= target) {
      squares += out * out;
      weighted_logs += out > 0 && out != 1 ? out * std::log(out) : 0;
    }
    if (edges.directed) {
      graph.out_strengths[node] += out;
      graph.in_strengths[node] += loop ? weight : in;
    } else {
      graph.out_strengths[node] += loop ? weight : weight / 2;
    }
    if (!loop) {
      ++graph.offsets[node + 1];
      graph.neighbours.push_back(target);
      if (weighted) {
        graph.weights.push_back(weight);
      }
    }
  });
  std::partial_sum(graph.offsets.begin(), graph.offsets.end(), graph.offsets.begin());
  graph.total_weight = std::accumulate(graph.out_strengths.begin(), graph.out_strengths.end(), 0.0);
  graph.effective_edges = squares > 0 ? graph.total_weight * graph.total_weight / squares : 0;
  graph.informative_edges =
      squares > 0 ? graph.total_weight * std::exp(-weighted_logs / graph.total_weight) : 0;
  assert(graph.has_sound_weights());
  return graph;
}

bool is_symmetric(const EdgeList& entries, double tolerance) {
  check(entries);
  // Going down a column meets the entries of that row in their order.
  Buffer<Offset> next(entries.node_count + 1);
  for (std::size_t entry = 0; entry < entries.edge_count; ++entry) {
    ++next[entries.ends[2 * entry] + 1];
  }
  std::partial_sum(next.begin(), next.end(), next.begin());
  for (std::size_t entry = 0; entry < entries.edge_count; ++entry) {
    const std::int64_t* const own = entries.ends + (2 * entry);
    const Offset mirror = next[own[1]]++;
    if (mirror >= entries.edge_count || entries.ends[2 * mirror] != own[1] ||
        entries.ends[(2 * mirror) + 1] != own[0]) {
      return false;
    }
    if (entries.weights != nullptr &&
        entries.weights[entry] - entries.weights[mirror] > tolerance * entries.weights[entry]) {
      return false;
    }
  }
  return true;
}

std::uint64_t fingerprint(const Graph& graph) {
  std::uint64_t hash = 0;
  const auto absorb = [&](const auto& values) {
    hash = Random(hash, values.size()).next();
    for (const auto value : values) {
      std::uint64_t bits = 0;
      std::memcpy(&bits, &value, sizeof value);
      hash = Random::mix(hash + bits + 1);
    }
  };
  absorb(graph.offsets);
  absorb(graph.neighbours);
  absorb(graph.weights);
  absorb(graph.out_strengths);
  absorb(graph.in_strengths);
  return hash;
}

}  // namespace mocd
