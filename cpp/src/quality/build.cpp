// The adjacency and the strengths of the caller's graph. An undirected edge counts as half an arc
// each way, so one formula serves both kinds.

#include <algorithm>
#include <cassert>
#include <cmath>
#include <numeric>
#include <utility>
#include <vector>

#include "mocd/quality/models.hpp"

namespace mocd {
namespace {

/// Keeps a scaled weight from becoming 0 or losing its sign.
double kept_from_underflow(double scaled, double weight) {
  return weight == 0 || std::abs(scaled) >= kLeastWeight ? scaled
                                                         : std::copysign(kLeastWeight, weight);
}

/// The range of some weights. It is empty at first.
struct Extremes {
  double lightest = HUGE_VAL;
  double heaviest = 0;

  void include(Extremes other) {
    lightest = std::min(lightest, other.lightest);
    heaviest = std::max(heaviest, other.heaviest);
  }
};

/// The range of what `of_piece(first node, end)` gives for the pieces of the rows on all ranks.
template <class OfPiece>
Extremes extremes_of(const Rows& rows, const Split& split, Helpers helpers,
                     const OfPiece& of_piece) {
  Extremes all;
  for (const Extremes own : helpers.of_ranges(rows.node_count, rows.nodes_a_piece(), of_piece)) {
    all.include(own);
  }
  for (const Extremes other : split.of_each_rank(all)) {
    all.include(other);
  }
  return all;
}

/// The least weight of some nodes' arcs, and the greatest magnitude. A loop or a parallel edge
/// counts as a weight of 0. So an undirected graph is *plain* if the two are equal and positive.
Extremes survey(const Rows& rows, std::size_t begin, std::size_t end) {
  Extremes own;
  const Offset first = rows.offsets[begin];
  const Offset last =
      rows.weights != nullptr ? rows.offsets[end] : std::min(rows.offsets[end], first + 1);
  for (Offset arc = first; arc < last; ++arc) {
    if (const double weight = rows.weight(arc); weight != own.lightest) {
      own.include({weight, std::abs(weight)});
    }
  }
  bool is_plain = own.lightest >= own.heaviest;
  for (auto node = static_cast<Node>(begin); node < end && is_plain; ++node) {
    Node previous = node;
    for (Offset arc = rows.offsets[node]; arc < rows.offsets[node + 1]; ++arc) {
      is_plain = is_plain && rows.targets[arc] != node && rows.targets[arc] != previous;
      previous = rows.targets[arc];
    }
  }
  return {is_plain ? own.lightest : 0, own.heaviest};
}

/// What `build_any` gives for a plain graph, at the cost of a copy, or of none if there is an
/// `owner`.
void build_plain(const Rows& rows, OwnedRows* owner, Helpers helpers, InputProblem& graph) {
  if (owner != nullptr) {
    graph.offsets = std::move(owner->offsets);
    graph.neighbours = std::move(owner->targets);
  } else {
    helpers.generate(graph.offsets, std::size_t{rows.node_count} + 1,
                     [offsets = rows.offsets](std::size_t node) { return offsets[node]; });
    helpers.generate(graph.neighbours, graph.offsets.back(),
                     [targets = rows.targets](std::size_t arc) { return targets[arc]; });
  }
  helpers.for_nodes(rows.node_count, Helpers::kLightRange, [&](Node node) {
    graph.strengths[node] = graph.degree(node);
    graph.null.out[node] = graph.strengths[node] / 2;
  });
}

/// All the edges between two nodes. In a signed graph, `in` holds the negative ones.
struct Link {
  double out = 0;
  double in = 0;
};

/// Reads the rows with parallel edges merged, and weights divided by 2^`exponent`. That is exact,
/// and keeps their sums and squares in range.
struct Links {
  const Rows& rows;
  int exponent;
  /// The scale is split into two factors, because one could be out of range.
  double scale = std::ldexp(1.0, -exponent / 2);
  double rest_of_scale = std::ldexp(1.0, -exponent - (-exponent / 2));

  /// Calls `visit(target, link)` in rising order.
  template <class Visit>
  void of_node(Node node, const Visit& visit) const {
    const Offset row_end = rows.offsets[node + 1];
    for (Offset begin = rows.offsets[node], end = 0; begin < row_end; begin = end) {
      for (end = begin + 1; end < row_end && rows.targets[end] == rows.targets[begin];) {
        ++end;
      }
      Link link;
      end - begin == 1 ? add(begin, link) : add_parallel(begin, end, link);
      if (link.out + link.in > 0) {
        visit(rows.targets[begin], link);
      }
    }
  }

  void add(Offset arc, Link& link) const {
    const double given = rows.weight(arc);
    const double scaled = kept_from_underflow(given * scale * rest_of_scale, given);
    link.out += std::max(scaled, 0.0);
    link.in -= std::min(scaled, 0.0);
  }

  /// Adds parallel edges from the lightest up, so that their order does not change the sum.
  [[gnu::noinline]] void add_parallel(Offset begin, Offset end, Link& link) const {
    if (end - begin == 2) {
      add(begin, link);
      add(begin + 1, link);
      return;
    }
    std::vector<Offset> arcs(end - begin);
    std::iota(arcs.begin(), arcs.end(), begin);
    // The key leaves no ties, which standard libraries would order differently.
    const auto key = [&](Offset arc) {
      return std::pair(std::abs(rows.weight(arc)), rows.weight(arc));
    };
    std::sort(arcs.begin(), arcs.end(), by(key));
    for (const Offset arc : arcs) {
      add(arc, link);
    }
  }
};

/// Sets the offsets and the unit. Merged weights are scaled again, so that two parallel edges and
/// one of twice the weight give one graph. Returns whether the weights differ: if not, none are
/// stored.
bool measure(const Rows& rows, const Links& links, Scheduler& scheduler, InputProblem& graph) {
  Buffer<Offset>& offsets = graph.offsets;
  const auto measure_piece = [&](auto begin, auto end) {
    Extremes own;
    for (auto node = static_cast<Node>(begin); node < end; ++node) {
      Offset degree = 0;
      links.of_node(node, [&](Node target, const Link& link) {
        degree += target != node ? 1 : 0;
        own.include({!rows.directed && link.in > 0 ? 0 : link.out + link.in, link.out + link.in});
      });
      offsets[node + 1] = degree;
    }
    return own;
  };
  const Extremes all = extremes_of(rows, graph.split, scheduler, measure_piece);
  std::partial_sum(offsets.begin(), offsets.end(), offsets.begin());
  const bool weighted = all.lightest < all.heaviest;
  graph.unit = weighted ? std::ldexp(1.0, std::ilogb(all.heaviest)) : all.heaviest;
  return weighted;
}

/// Sums over the edges at one node.
struct EdgeSums {
  double out = 0;
  double in = 0;
  double negative = 0;
  double squares = 0;
  double weighted_logs = 0;

  void add_moments(double weight) {
    squares += weight * weight;
    weighted_logs += weight > 0 && weight != 1 ? weight * std::log(weight) : 0;
  }
};

EdgeSums write_row(Node node, bool directed, const Links& links, InputProblem& graph) {
  Offset arc = graph.offsets[node];
  EdgeSums sums;
  links.of_node(node, [&](Node target, const Link& merged) {
    const double out = kept_from_underflow(merged.out / graph.unit, merged.out);
    const double in = kept_from_underflow(merged.in / graph.unit, merged.in);
    if (directed || node <= target) {
      sums.add_moments(directed ? out : out + in);
    }
    if (directed) {
      sums.out += out;
      sums.in += node == target ? out : in;
    } else {
      sums.out += (out + in) * (node == target ? 1 : 0.5);
      sums.negative += in * (node == target ? 1 : 0.5);
    }
    if (node != target) {
      if (graph.weighted()) {
        graph.weights[arc] = directed ? out + in : out - in;
      }
      graph.neighbours[arc++] = target;
    }
  });
  graph.null.out[node] = sums.out;
  if (directed) {
    graph.null.in[node] = sums.in;
  }
  graph.strengths[node] = sums.out + (directed ? sums.in : sums.out);
  return sums;
}

/// Builds a graph of any kind. Returns the sums of all nodes, added up in the nodes' order.
EdgeSums build_any(const Rows& rows, Scheduler& scheduler, InputProblem& graph) {
  const Links links{rows, graph.exponent};
  graph.offsets.resize_unset(std::size_t{rows.node_count} + 1);
  const bool weighted = measure(rows, links, scheduler, graph);
  graph.neighbours.resize_unset(graph.offsets.back());
  graph.weights.resize_unset(weighted ? graph.offsets.back() : 0);
  graph.null.in.resize_unset(rows.directed ? rows.node_count : 0);
  Buffer<EdgeSums> of_node(rows.node_count);
  Helpers(scheduler).for_nodes(rows.node_count, rows.nodes_a_piece(), [&](Node node) {
    of_node[node] = write_row(node, rows.directed, links, graph);
  });
  graph.split.weighted = weighted;
  graph.split.share(of_node);
  EdgeSums all;
  for (const EdgeSums& own : of_node) {
    all = {all.out + own.out, 0, all.negative + own.negative, all.squares + own.squares,
           all.weighted_logs + own.weighted_logs};
  }
  return all;
}

/// Finds `GraphTotals::weight_step`. If any step will do, so will the smallest that keeps the sum
/// in range, so only that one is tried.
double weight_step_of(const Graph& graph) {
  const double step = std::ldexp(1.0, std::ilogb(std::max(graph.total_weight, 1.0)) - 29);
  if (!(graph.split ? graph.split.weighted : graph.weighted())) {
    return step <= 1 ? 1 : 0;
  }
  const auto is_multiple = [&](double weight) {
    return weight / step == std::trunc(weight / step);
  };
  const bool fits = std::all_of(graph.weights.begin(), graph.weights.end(), is_multiple);
  return graph.split.sum(fits ? 0 : 1) == 0 ? step : 0;
}

}  // namespace

InputProblem problem_of_rows(const Rows& rows, Scheduler& scheduler, OwnedRows* owner,
                             Split split) {
  InputProblem graph;
  graph.directed = rows.directed;
  graph.null.kind = rows.directed ? NullModel::Kind::kProduct : NullModel::Kind::kSquare;
  graph.split = std::move(split);
  graph.strengths.resize_unset(rows.node_count);
  graph.null.out.resize_unset(rows.node_count);
  Extremes range;
  if (owner == nullptr || !owner->is_simple) {
    range = extremes_of(rows, graph.split, scheduler,
                        [&](auto begin, auto end) { return survey(rows, begin, end); });
  }
  const auto [lightest, heaviest] = range.lightest > range.heaviest ? Extremes{1, 1} : range;
  graph.exponent = heaviest > 0 ? std::ilogb(heaviest) : 0;
  EdgeSums sums;
  if (!rows.directed && lightest == heaviest && heaviest > 0) {
    build_plain(rows, owner, scheduler, graph);
    graph.unit = std::ldexp(heaviest, -graph.exponent);
    sums.out = sums.squares = static_cast<double>(graph.split.sum(graph.neighbours.size())) / 2;
  } else {
    sums = build_any(rows, scheduler, graph);
  }
  graph.split.share(graph.strengths);
  graph.split.share(graph.null.out);
  if (rows.directed) {
    graph.split.share(graph.null.in);
  }
  finish_split(graph);
  graph.total_weight = sums.out;
  graph.negative_weight = sums.negative;
  if (sums.squares > 0) {
    graph.effective_edges = sums.out * sums.out / sums.squares;
    graph.informative_edges = sums.out * std::exp(-sums.weighted_logs / sums.out);
  }
  graph.weight_step = weight_step_of(graph);
  assert(graph.has_sound_weights());
  return graph;
}

}  // namespace mocd
