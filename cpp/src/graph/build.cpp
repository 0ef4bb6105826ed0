#include "mocd/graph/build.hpp"

#include <algorithm>
#include <cassert>
#include <cmath>
#include <numeric>
#include <utility>
#include <vector>

#include "mocd/parallel/helpers.hpp"

namespace mocd {
namespace {

/// Keeps a scaled weight from becoming 0 or losing its sign.
double kept_from_underflow(double scaled, double weight) {
  return weight == 0 || std::abs(scaled) >= kLeastWeight ? scaled
                                                         : std::copysign(kLeastWeight, weight);
}

/// The results of `body(first node, end)` for each piece of the rows, in order.
template <class Body>
auto of_each_piece(const Rows& rows, Scheduler& scheduler, const Body& body) {
  return Helpers(scheduler).of_ranges(
      rows.node_count, rows.nodes_a_piece(), [&](std::size_t begin, std::size_t end) {
        return body(static_cast<Node>(begin), static_cast<Node>(end));
      });
}

/// What one pass over the rows tells of them.
struct Survey {
  double heaviest = 0;
  /// Whether there is no direction, loop or parallel edge, and all edges have one positive weight.
  bool plain = true;
  bool has_arcs = true;
};

Survey survey(const Rows& rows, const Split& split, Scheduler& scheduler) {
  const bool has_weights = rows.weights != nullptr && rows.offsets[rows.node_count] > 0;
  const double first = has_weights ? rows.weights[0] : 1;
  Survey all{std::abs(first), !rows.directed && first > 0};
  const auto survey_piece = [&](Node begin, Node end) {
    Survey own;
    for (Offset arc = rows.offsets[begin]; has_weights && arc < rows.offsets[end]; ++arc) {
      if (rows.weights[arc] != first) {
        own = {std::max(own.heaviest, std::abs(rows.weights[arc])), false};
      }
    }
    for (Node node = begin; node < end && own.plain; ++node) {
      Node previous = node;
      for (Offset arc = rows.offsets[node]; arc < rows.offsets[node + 1]; ++arc) {
        own.plain = own.plain && rows.targets[arc] != node && rows.targets[arc] != previous;
        previous = rows.targets[arc];
      }
    }
    return own;
  };
  for (const Survey& own : of_each_piece(rows, scheduler, survey_piece)) {
    all = {std::max(all.heaviest, own.heaviest), all.plain && own.plain};
  }
  all.has_arcs = rows.offsets[rows.node_count] > 0;
  for (const Survey& other : split.of_each_rank(all)) {
    if (other.has_arcs && all.has_arcs) {
      all = {std::max(all.heaviest, other.heaviest),
             all.plain && other.plain && all.heaviest == other.heaviest};
    } else if (other.has_arcs) {
      all = other;
    }
  }
  return all;
}

/// What `build_any` gives for a plain graph, at the cost of a copy, or of none if there is an
/// `owner`.
void build_plain(const Rows& rows, OwnedRows* owner, Scheduler& scheduler, BuiltGraph& built) {
  Graph& graph = built.graph;
  const Helpers helpers = scheduler;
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
    built.out_strengths[node] = graph.strengths[node] / 2;
  });
}

/// All the edges between two nodes. In a signed graph, `in` holds the negative ones.
struct Link {
  double out = 0;
  double in = 0;
};

/// Reads the rows with parallel edges merged, and weights divided by 2^`exponent`. That is exact,
/// and keeps their sums and squares in range.
class Links {
 public:
  Links(const Rows& rows, int exponent)
      : rows_(rows),
        scale_(std::ldexp(1.0, -exponent / 2)),
        rest_of_scale_(std::ldexp(1.0, -exponent - (-exponent / 2))) {}

  /// Calls `visit(target, link)` in rising order.
  template <class Visit>
  void of_node(Node node, const Visit& visit) const {
    const Offset row_end = rows_.offsets[node + 1];
    for (Offset begin = rows_.offsets[node], end = 0; begin < row_end; begin = end) {
      for (end = begin + 1; end < row_end && rows_.targets[end] == rows_.targets[begin];) {
        ++end;
      }
      Link link;
      end - begin == 1 ? add(begin, link) : add_parallel(begin, end, link);
      if (link.out + link.in > 0) {
        visit(rows_.targets[begin], link);
      }
    }
  }

 private:
  void add(Offset arc, Link& link) const {
    const double given = rows_.weight(arc);
    const double scaled = kept_from_underflow(given * scale_ * rest_of_scale_, given);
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
      return std::pair(std::abs(rows_.weight(arc)), rows_.weight(arc));
    };
    std::sort(arcs.begin(), arcs.end(), by(key));
    for (const Offset arc : arcs) {
      add(arc, link);
    }
  }

  const Rows& rows_;
  /// The scale is split into two factors, because one could be out of range.
  double scale_;
  double rest_of_scale_;
};

/// Sets the offsets and the unit. Merged weights are scaled again, so that two parallel edges and
/// one of twice the weight give one graph. Returns whether the weights differ: if not, none are
/// stored.
bool measure(const Rows& rows, const Links& links, Scheduler& scheduler, BuiltGraph& built) {
  struct Extremes {
    double lightest = HUGE_VAL;
    double heaviest = 0;
  };
  Buffer<Offset>& offsets = built.graph.offsets;
  const auto measure_piece = [&](Node begin, Node end) {
    Extremes own;
    for (Node node = begin; node < end; ++node) {
      Offset degree = 0;
      links.of_node(node, [&](Node target, const Link& link) {
        degree += target != node ? 1 : 0;
        own = {std::min(own.lightest, !rows.directed && link.in > 0 ? 0 : link.out + link.in),
               std::max(own.heaviest, link.out + link.in)};
      });
      offsets[node + 1] = degree;
    }
    return own;
  };
  Extremes all;
  for (const Extremes& own : of_each_piece(rows, scheduler, measure_piece)) {
    all = {std::min(all.lightest, own.lightest), std::max(all.heaviest, own.heaviest)};
  }
  for (const Extremes& other : built.graph.split.of_each_rank(all)) {
    all = {std::min(all.lightest, other.lightest), std::max(all.heaviest, other.heaviest)};
  }
  std::partial_sum(offsets.begin(), offsets.end(), offsets.begin());
  const bool weighted = all.lightest < all.heaviest;
  built.unit = weighted ? std::ldexp(1.0, std::ilogb(all.heaviest)) : all.heaviest;
  return weighted;
}

/// Sums over the edges at one node.
struct Sums {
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

Sums write_row(Node node, bool directed, const Links& links, BuiltGraph& built) {
  Graph& graph = built.graph;
  Offset arc = graph.offsets[node];
  Sums sums;
  links.of_node(node, [&](Node target, const Link& merged) {
    const double out = kept_from_underflow(merged.out / built.unit, merged.out);
    const double in = kept_from_underflow(merged.in / built.unit, merged.in);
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
  built.out_strengths[node] = sums.out;
  if (directed) {
    built.in_strengths[node] = sums.in;
  }
  graph.strengths[node] = sums.out + (directed ? sums.in : sums.out);
  return sums;
}

/// Builds a graph of any kind. Returns the sums of all nodes, added up in the nodes' order.
Sums build_any(const Rows& rows, Scheduler& scheduler, BuiltGraph& built) {
  const Links links(rows, built.exponent);
  built.graph.offsets.resize_unset(std::size_t{rows.node_count} + 1);
  const bool weighted = measure(rows, links, scheduler, built);
  Graph& graph = built.graph;
  graph.neighbours.resize_unset(graph.offsets.back());
  graph.weights.resize_unset(weighted ? graph.offsets.back() : 0);
  built.in_strengths.resize_unset(rows.directed ? rows.node_count : 0);
  Buffer<Sums> of_node(rows.node_count);
  Helpers(scheduler).for_nodes(rows.node_count, rows.nodes_a_piece(), [&](Node node) {
    of_node[node] = write_row(node, rows.directed, links, built);
  });
  graph.split.weighted = weighted;
  graph.split.share(of_node);
  Sums all;
  for (const Sums& own : of_node) {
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

BuiltGraph build_from(const Rows& rows, OwnedRows* owner, Split split, Scheduler& scheduler) {
  BuiltGraph built;
  Graph& graph = built.graph;
  graph.split = std::move(split);
  graph.strengths.resize_unset(rows.node_count);
  built.out_strengths.resize_unset(rows.node_count);
  const auto [heaviest, plain, has_arcs] =
      owner != nullptr && owner->is_simple ? Survey{1, true} : survey(rows, graph.split, scheduler);
  built.exponent = heaviest > 0 ? std::ilogb(heaviest) : 0;
  Sums sums;
  if (plain) {
    build_plain(rows, owner, scheduler, built);
    built.unit = std::ldexp(heaviest, -built.exponent);
    sums.out = sums.squares = static_cast<double>(graph.split.sum(graph.neighbours.size())) / 2;
  } else {
    sums = build_any(rows, scheduler, built);
  }
  if (graph.split) {
    graph.split.share(graph.strengths);
    graph.split.share(built.out_strengths);
    if (rows.directed) {
      graph.split.share(built.in_strengths);
    }
    finish_split(graph);
  }
  graph.total_weight = sums.out;
  graph.negative_weight = sums.negative;
  if (sums.squares > 0) {
    graph.effective_edges = sums.out * sums.out / sums.squares;
    graph.informative_edges = sums.out * std::exp(-sums.weighted_logs / sums.out);
  }
  graph.weight_step = weight_step_of(graph);
  assert(graph.has_sound_weights());
  return built;
}

}  // namespace

BuiltGraph build_graph(const Rows& rows, Scheduler& scheduler) {
  return build_from(rows, nullptr, {}, scheduler);
}

BuiltGraph build_graph(OwnedRows rows, Scheduler& scheduler, Split split) {
  return build_from(rows.view(), &rows, std::move(split), scheduler);
}

}  // namespace mocd
