#include "mocd/graph/build.hpp"

#include <algorithm>
#include <cassert>
#include <cmath>
#include <functional>
#include <numeric>
#include <stdexcept>
#include <string>
#include <tuple>
#include <utility>
#include <vector>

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
    if (!std::isfinite(edges.weights[edge]) || (edges.weights[edge] < 0 && !edges.is_signed)) {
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
/// Sums and squares of weights then stay in range. Returns the exponent.
int normalise(Buffer<double>& weights) {
  double largest = 0;
  for (const double weight : weights) {
    largest = std::max(largest, std::abs(weight));
  }
  const int exponent = largest > 0 ? std::ilogb(largest) : 0;
  for (double& weight : weights) {
    weight = kept_from_underflow(exponent == 0 ? weight : std::ldexp(weight, -exponent), weight);
  }
  return exponent;
}

/// Each edge from both its ends, and a loop once. In a directed graph, a negative weight marks an
/// arc that comes in.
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

  Buffer<Offset> next(arcs.offsets);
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
  Arcs sorted{Buffer<Offset>(arcs.offsets), Buffer<Node>(arcs.targets.size()),
              Buffer<double>(arcs.weights.size())};
  Buffer<Offset> next(arcs.offsets);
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

/// All the edges between two nodes. In a signed graph, `in` holds the negative ones.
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

/// Merged weights are scaled again, so that two parallel edges and one of twice the weight give one
/// graph. Returns the unit, and whether the weights differ: if not, none are stored.
std::pair<double, bool> find_unit(Arcs& arcs, bool directed) {
  double lightest = HUGE_VAL;
  double heaviest = 0;
  for_each_link(arcs, [&](Node /*node*/, Node /*target*/, const Link& link) {
    lightest = std::min(lightest, !directed && link.in > 0 ? 0 : link.out + link.in);
    heaviest = std::max(heaviest, link.out + link.in);
  });
  const bool weighted = lightest < heaviest;
  return {weighted ? std::ldexp(1.0, std::ilogb(heaviest)) : heaviest, weighted};
}

/// The sums from which a graph's counts of edges follow.
struct WeightMoments {
  double squares = 0;
  double weighted_logs = 0;

  void add(double weight) {
    squares += weight * weight;
    weighted_logs += weight > 0 && weight != 1 ? weight * std::log(weight) : 0;
  }

  void count_edges(GraphTotals& totals) const {
    if (squares > 0) {
      totals.effective_edges = totals.total_weight * totals.total_weight / squares;
      totals.informative_edges =
          totals.total_weight * std::exp(-weighted_logs / totals.total_weight);
    }
  }
};

void add_strengths(Node node, bool loop, const Link& link, BuiltGraph& built) {
  if (built.in_strengths.empty()) {
    built.out_strengths[node] += (link.out + link.in) / (loop ? 1 : 2);
    built.graph.negative_weight += link.in / (loop ? 1 : 2);
  } else {
    built.out_strengths[node] += link.out;
    built.in_strengths[node] += loop ? link.out : link.in;
  }
}

}  // namespace

BuiltGraph build_graph(const EdgeList& given) {
  check(given);
  EdgeList edges = given;
  edges.directed = given.directed && !given.is_signed;
  Arcs arcs = sort_targets(group_by_node(edges), edges.directed);
  BuiltGraph built;
  built.exponent = normalise(arcs.weights);
  bool weighted = false;
  std::tie(built.unit, weighted) = find_unit(arcs, edges.directed);

  Graph& graph = built.graph;
  graph.offsets.resize(edges.node_count + 1);
  graph.neighbours.reserve(arcs.targets.size());
  graph.weights.reserve(weighted ? arcs.targets.size() : 0);
  built.out_strengths.resize(edges.node_count);
  built.in_strengths.resize(edges.directed ? edges.node_count : 0);
  WeightMoments moments;
  for_each_link(arcs, [&](Node node, Node target, const Link& merged) {
    const Link link{kept_from_underflow(merged.out / built.unit, merged.out),
                    kept_from_underflow(merged.in / built.unit, merged.in)};
    if (edges.directed || node <= target) {
      moments.add(edges.directed ? link.out : link.out + link.in);
    }
    add_strengths(node, node == target, link, built);
    if (node != target) {
      ++graph.offsets[node + 1];
      graph.neighbours.push_back(target);
      if (weighted) {
        graph.weights.push_back(edges.directed ? link.out + link.in : link.out - link.in);
      }
    }
  });
  std::partial_sum(graph.offsets.begin(), graph.offsets.end(), graph.offsets.begin());
  const Buffer<double>& out = built.out_strengths;
  const Buffer<double>& in = edges.directed ? built.in_strengths : out;
  graph.strengths.resize(edges.node_count);
  std::transform(out.begin(), out.end(), in.begin(), graph.strengths.begin(), std::plus<>());
  graph.total_weight = std::accumulate(out.begin(), out.end(), 0.0);
  moments.count_edges(graph);
  assert(graph.has_sound_weights());
  return built;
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
    if (entries.weights != nullptr && entries.weights[entry] - entries.weights[mirror] >
                                          tolerance * std::abs(entries.weights[entry])) {
      return false;
    }
  }
  return true;
}

}  // namespace mocd
