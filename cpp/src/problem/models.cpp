#include "mocd/problem/models.hpp"

#include <algorithm>
#include <cmath>
#include <cstring>
#include <numeric>
#include <stdexcept>
#include <tuple>
#include <utility>

#include "mocd/runtime/random.hpp"

namespace mocd {
namespace {

void require(bool condition) {
  if (!condition) {
    throw std::invalid_argument("the model's layers, slices, pins or sizes do not fit the graph");
  }
}

/// No values, or `count` of them from `least` to under `end`. −1 becomes `kNoLabel`.
Buffer<Node> checked(const std::vector<std::int64_t>& values, std::size_t count, std::int64_t least,
                     std::size_t end) {
  require(values.empty() || values.size() == count);
  Buffer<Node> numbers(values.size());
  for (std::size_t index = 0; index < values.size(); ++index) {
    require(values[index] >= least && values[index] < static_cast<std::int64_t>(end));
    numbers[index] = static_cast<Node>(values[index]);
  }
  return numbers;
}

/// So many that memory for each is no concern, and twice as many still number the channels.
constexpr std::size_t kMostLayers = std::size_t{1} << 24;

struct Entry {
  Node node;
  NullModel::Amount amount;
};

/// Adds up each node's entries, from the lightest so that their order does not matter, and gives
/// each as a share of its channel. The factors are left at the channels' total `out`.
NullModel in_shares(std::vector<Entry> entries, Node node_count) {
  const auto key = [](const Entry& one) {
    return std::tie(one.node, one.amount.channel, one.amount.out, one.amount.in);
  };
  std::sort(entries.begin(), entries.end(),
            [&](const Entry& left, const Entry& right) { return key(left) < key(right); });
  NullModel null{NullModel::Kind::kChannels, {0}, {}, {}, Buffer<Offset>(node_count + 1), {}};
  std::vector<double> ins;
  for (const auto& [node, amount] : entries) {
    if (null.starts[node + 1] == 0 || null.amounts.back().channel != amount.channel) {
      null.amounts.push_back({amount.channel, 0, 0});
      ++null.starts[node + 1];
    }
    null.amounts.back().out += amount.out;
    null.amounts.back().in += amount.in;
    null.factors.resize(std::max<std::size_t>(null.factors.size(), amount.channel + 1));
    ins.resize(null.factors.size());
    null.factors[amount.channel] += amount.out;
    ins[amount.channel] += amount.in;
  }
  std::partial_sum(null.starts.begin(), null.starts.end(), null.starts.begin());
  for (auto& [channel, out, in] : null.amounts) {
    out = out > 0 ? out / null.factors[channel] : 0;
    in = in > 0 ? in / ins[channel] : 0;
  }
  return null;
}

/// Modularity's null model for each sign of each layer; that of a negative sign counts against.
NullModel by_sign_and_layer(const EdgeList& edges, const Buffer<Node>& layers,
                            const BuiltGraph& built) {
  const std::uint32_t signs = built.graph.is_signed() ? 2 : 1;
  std::vector<Entry> entries;
  entries.reserve(2 * edges.edge_count);
  for (std::size_t edge = 0; edge < edges.edge_count; ++edge) {
    const Node layer = layers.empty() ? 0 : layers[edge];
    const double given = edges.weights != nullptr ? edges.weights[edge] : 1;
    if (layer != kNoLabel && given != 0) {
      const std::uint32_t channel = (signs * layer) + (given < 0 ? 1 : 0);
      const double weight = std::ldexp(std::abs(given), -built.exponent) / built.unit;
      const double along = edges.directed ? weight : weight / 2;
      const double against = edges.directed ? 0 : weight / 2;
      entries.push_back({static_cast<Node>(edges.ends[2 * edge]), {channel, along, against}});
      entries.push_back({static_cast<Node>(edges.ends[(2 * edge) + 1]), {channel, against, along}});
    }
  }
  NullModel null = in_shares(std::move(entries), built.graph.node_count());
  for (std::size_t channel = 0; channel < null.factors.size(); ++channel) {
    null.factors[channel] *= built.graph.total_weight * (channel % signs == 0 ? 1 : -1);
  }
  return null;
}

/// The same model, in the faster form of one channel.
NullModel flattened(const NullModel& null, double scale) {
  NullModel flat;
  for (Node node = 0; node < null.node_count(); ++node) {
    const bool present = null.starts[node] < null.starts[node + 1];
    flat.out.push_back(present ? scale * null.amounts[null.starts[node]].out : 0);
    flat.in.push_back(present ? scale * null.amounts[null.starts[node]].in : 0);
  }
  if (flat.in == flat.out) {
    flat.in = {};
  } else {
    flat.kind = NullModel::Kind::kProduct;
  }
  return flat;
}

/// Scaled so that at γ = 1 chance expects just the weight that there is, as under modularity.
void use_potts(const std::vector<Model::Size>& sizes, bool directed, PosedProblem& posed) {
  Problem& problem = posed;
  std::vector<Entry> entries;
  std::vector<double> ins(1);
  for (const auto& [node, layer, out, in] : sizes) {
    require(static_cast<std::uint64_t>(node) < problem.node_count() &&
            static_cast<std::uint64_t>(layer) < kMostLayers && out >= 0 && in >= 0);
    entries.push_back({static_cast<Node>(node), {static_cast<std::uint32_t>(layer), out, in}});
    ins.resize(std::max<std::size_t>(ins.size(), layer + 1));
    ins[layer] += in;
  }
  NullModel null = in_shares(std::move(entries), problem.node_count());
  const double pairs = std::inner_product(ins.begin(), ins.end(), null.factors.begin(), 0.0);
  require(std::isfinite(pairs));
  const double share = posed.coupling_share < 1 ? 1 - posed.coupling_share : 1;
  const double scale = problem.total_weight > 0 ? problem.total_weight : 1;
  for (std::size_t layer = 0; layer < ins.size(); ++layer) {
    null.factors[layer] = pairs > 0 ? null.factors[layer] * ins[layer] / pairs : 0;
    null.factors[layer] *= share * scale * scale;
  }
  posed.pairs = pairs / share / (directed ? 1 : 2);
  const bool one_channel = ins.size() == 1 && share == 1 && pairs > 0;
  posed.by_strengths =
      std::exchange(problem.null, one_channel ? flattened(null, scale) : std::move(null));
}

/// With modularity's null model, of one channel.
PosedProblem pose_built(BuiltGraph built, bool directed) {
  PosedProblem posed;
  posed.callers_weight = std::ldexp(built.graph.total_weight * built.unit, built.exponent);
  posed.null.kind = directed ? NullModel::Kind::kProduct : NullModel::Kind::kSquare;
  posed.null.out = std::move(built.out_strengths);
  posed.null.in = std::move(built.in_strengths);
  static_cast<Graph&>(posed) = std::move(built.graph);
  return posed;
}

}  // namespace

std::optional<PosedProblem> pose_matrix(const Rows& matrix, std::size_t entry_count,
                                        unsigned threads) {
  Workers workers(threads_worth(threads, entry_count));
  std::optional<PosedProblem> posed;
  workers.lead([&] {
    if (is_undirected_graph(matrix, entry_count, workers)) {
      posed = pose_built(build_graph(matrix, workers), false);
    }
  });
  return posed;
}

PosedProblem pose(const EdgeList& given, const Model& model, unsigned threads) {
  EdgeList edges = given;
  edges.is_signed = given.is_signed && given.weights != nullptr &&
                    std::any_of(given.weights, given.weights + given.edge_count,
                                [](double weight) { return weight < 0; });
  Workers workers(threads_worth(threads, 2 * edges.edge_count));
  BuiltGraph built;
  workers.lead([&] { built = build_graph(rows_of(edges, workers).view(), workers); });
  const Buffer<Node> layers =
      checked(model.layers, edges.edge_count, Model::kCoupling, kMostLayers);
  std::optional<NullModel> channels;
  if (edges.is_signed || !layers.empty()) {
    channels = by_sign_and_layer(edges, layers, built);
  }

  PosedProblem posed = pose_built(std::move(built), edges.directed);
  Problem& problem = posed;
  if (channels) {
    problem.null = std::move(*channels);
  }
  const double total = problem.total_weight;
  if (total > 0 && std::count(layers.begin(), layers.end(), kNoLabel) > 0) {
    posed.coupling_share = 1;
    for (const double factor : problem.null.factors) {
      posed.coupling_share -= std::abs(factor) / total / total;
    }
  }
  problem.slices = checked(model.slices, edges.node_count, 0, kMostLayers);
  problem.pins = checked(model.pins, edges.node_count, -1, edges.node_count);
  if (model.potts) {
    use_potts(*model.potts, edges.directed, posed);
  }
  return posed;
}

std::uint64_t fingerprint(const Problem& problem) {
  std::uint64_t hash = 0;
  const auto absorb = [&](const auto& values) {
    hash = Random(hash, values.size()).next();
    for (const auto value : values) {
      std::uint64_t bits = 0;
      std::memcpy(&bits, &value, sizeof value);
      hash = Random::mix(hash + bits + 1);
    }
  };
  absorb(problem.offsets);
  absorb(problem.neighbours);
  absorb(problem.weights);
  absorb(problem.pins);
  absorb(problem.slices);
  absorb(problem.null.factors);
  absorb(problem.null.out);
  absorb(problem.null.in);
  absorb(problem.null.starts);
  for (const auto& [channel, out, in] : problem.null.amounts) {
    absorb(std::initializer_list<double>{static_cast<double>(channel), out, in});
  }
  return hash;
}

}  // namespace mocd
