#pragma once

// Random inputs, and slow, obvious versions of what the core computes fast.

#include <boost/test/unit_test.hpp>
#include <cmath>
#include <cstdint>
#include <map>
#include <set>
#include <tuple>
#include <vector>

#include "mocd/base/random.hpp"
#include "mocd/graph/labels.hpp"
#include "mocd/graph/packed_labels.hpp"
#include "mocd/leiden/arrangement.hpp"
#include "mocd/leiden/local_moving.hpp"
#include "mocd/quality/models.hpp"
#include "mocd/quality/pareto.hpp"

namespace mocd::testing {

/// Marks a test that starts threads, for `make test-races`.
inline auto on_threads() { return boost::unit_test::label("threads"); }

/// With these values, `LargeRounds::kSynchronous` applies to even the smallest round.
inline const Tuning kAlwaysSynchronous(Tuning::Values{{"min_synchronous_work", 0}});

using LabelTypes = std::tuple<std::uint16_t, std::uint32_t>;

struct Model : Layering, CallOptions {};

struct Edges {
  Node node_count = 0;
  bool directed = false;
  std::vector<std::int64_t> ends{};
  std::vector<double> weights{};
  bool is_signed = false;
  Model model{};

  void add(Node from, Node to, double weight = 1) {
    ends.insert(ends.end(), {from, to});
    weights.push_back(weight);
  }

  [[nodiscard]] Problem build() const {
    const EdgeList list{node_count,     weights.size(), ends.data(),
                        weights.data(), directed,       is_signed};
    return with_options(build_problem(list, model), model);
  }

  /// (f1, f2) from the definition, edge by edge.
  template <class Label>
  [[nodiscard]] Terms terms(const Buffer<Label>& labels) const {
    std::map<Label, double> out;
    std::map<Label, double> in;
    double total = 0;
    double cut = 0;
    for (std::size_t edge = 0; edge < weights.size(); ++edge) {
      const Label from = labels[ends[2 * edge]];
      const Label to = labels[ends[2 * edge + 1]];
      total += weights[edge];
      cut += from != to ? weights[edge] : 0;
      out[from] += weights[edge];
      in[to] += weights[edge];
    }
    double expected = 0;
    for (const Label label : std::set<Label>(labels.begin(), labels.end())) {
      expected += directed ? out[label] * in[label] : std::pow((out[label] + in[label]) / 2, 2);
    }
    return {cut / total, expected / (total * total)};
  }
};

enum class Kind { kSimple, kWeighted, kDirected };
inline constexpr Kind kKinds[] = {Kind::kSimple, Kind::kWeighted, Kind::kDirected};

/// Low nodes get more edges. Only `kSimple` is free of loops and parallel edges.
inline Edges random_edges(Node node_count, std::size_t attempts, Kind kind, Random& random) {
  Edges edges{node_count, kind == Kind::kDirected};
  std::set<std::pair<Node, Node>> seen;
  for (std::size_t attempt = 0; attempt < attempts; ++attempt) {
    const Node from = random.below(1 + random.below(node_count));
    const Node to = random.below(node_count);
    if (kind != Kind::kSimple) {
      edges.add(from, to, 0.1 + random.unit());
    } else if (from != to && seen.insert(std::minmax(from, to)).second) {
      edges.add(from, to);
    }
  }
  return edges;
}

/// The same with a random choice of signs, layers, sizes and fixed nodes; `features` has a bit for
/// each.
inline Edges with_model(Edges edges, unsigned features, Random& random) {
  const Node layers = (features & 2) != 0 ? 1 + random.below(12) : 1;
  edges.is_signed = (features & 1) != 0;
  for (double& weight : edges.weights) {
    weight *= edges.is_signed && random.chance(0.4) ? -1 : 1;
    if ((features & 2) != 0) {
      edges.model.layers.push_back(static_cast<int>(random.below(layers + 1)) - 1);
    }
  }
  if ((features & 4) != 0) {
    edges.model.potts.emplace();
  }
  for (Node node = 0; node < edges.node_count; ++node) {
    if (edges.model.potts) {
      const double size = 0.5 + random.unit();
      edges.model.potts->push_back({node, random.below(layers), size, edges.directed ? 1 : size});
    }
    if ((features & 8) != 0) {
      edges.model.fixed.push_back(random.chance(0.2) ? static_cast<int>(node % 3) : -1);
    }
  }
  return edges;
}
inline constexpr unsigned kModels = 16;

template <class Label = Node>
Buffer<Label> random_labels(std::size_t size, std::uint32_t bound, Random& random) {
  Buffer<Label> labels(size);
  for (Label& label : labels) {
    label = static_cast<Label>(random.below(bound));
  }
  return labels;
}

template <class Label>
PackedLabels<Label> packed(const Buffer<Label>& labels, std::uint64_t label_count) {
  return {labels, label_count};
}

/// It does not keep `graph`, so that it serves no whole search.
inline Arrangement by_degree(const Problem& graph) {
  Scheduler scheduler(1);
  return arrange(graph, {scheduler}, kMaxNodes);
}

/// Whether a count lies within five standard deviations of a binomial's mean.
inline bool plausible(double count, double trials, double probability) {
  return std::abs(count - trials * probability) <=
         5 * std::sqrt(trials * probability * (1 - probability));
}

inline bool close(const Terms& left, const Terms& right) {
  return std::abs(left.intra - right.intra) < 1e-12 && std::abs(left.inter - right.inter) < 1e-12;
}

}  // namespace mocd::testing
