#include "mocd/quality/models.hpp"

#include <algorithm>
#include <cstring>
#include <limits>
#include <memory>
#include <numeric>
#include <stdexcept>
#include <tuple>
#include <utility>

#include "mocd/base/counting_sort.hpp"
#include "mocd/base/random.hpp"
#include "mocd/graph/build.hpp"
#include "mocd/graph/rows.hpp"

namespace mocd {
namespace {

void require(bool condition) {
  if (!condition) {
    throw std::invalid_argument(
        "the model's layers, slices, fixed nodes or sizes do not fit the graph");
  }
}

/// Checks that there are no values or `count` of them, each in [least, end). −1 becomes `kNoLabel`.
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

/// The most layers. Memory for each is no concern, and twice as many channels still fit 32 bits.
constexpr std::size_t kMostLayers = std::size_t{1} << 24;

struct Entry {
  Node node;
  NullModel::Amount amount;
};

/// Sorts by node, then by channel, and then from the lightest up.
Buffer<Entry> sorted(const Buffer<Entry>& entries, Node node_count, Scheduler& scheduler) {
  Buffer<Offset> starts;
  Buffer<Entry> by_node;
  const auto node_of = [&](const Entry& entry) {
    scheduler.checkpoint_at(&entry - entries.data());
    return entry.node;
  };
  sort_by_key(entries, node_count, node_of, starts, by_node);
  const auto key = [](const Entry& one) {
    return std::tie(one.amount.channel, one.amount.out, one.amount.in);
  };
  Helpers(scheduler).for_nodes(node_count, kWindow, [&](Node node) {
    std::sort(by_node.data() + starts[node], by_node.data() + starts[node + 1], by(key));
  });
  return by_node;
}

/// Adds up each node's entries, and gives each sum as a share of its channel. The sums go from the
/// lightest entry up, so that the order of the edges does not matter. The factors are left at the
/// channels' total `out`.
NullModel in_shares(Buffer<Entry> entries, Node node_count, Scheduler& scheduler) {
  entries = sorted(entries, node_count, scheduler);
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
                            const BuiltGraph& built, Scheduler& scheduler) {
  const std::uint32_t signs = built.graph.is_signed() ? 2 : 1;
  Buffer<Entry> entries;
  entries.reserve(2 * edges.edge_count);
  for (std::size_t edge = 0; edge < edges.edge_count; ++edge) {
    scheduler.checkpoint_at(edge);
    const Node layer = layers.empty() ? 0 : layers[edge];
    const double given = edges.weight(edge);
    if (layer != kNoLabel && given != 0) {
      const std::uint32_t channel = (signs * layer) + (given < 0 ? 1 : 0);
      const double weight = std::ldexp(std::abs(given), -built.exponent) / built.unit;
      const double along = edges.directed ? weight : weight / 2;
      const double against = edges.directed ? 0 : weight / 2;
      entries.push_back({edges.source(edge), {channel, along, against}});
      entries.push_back({edges.target(edge), {channel, against, along}});
    }
  }
  NullModel null = in_shares(std::move(entries), built.graph.node_count(), scheduler);
  for (std::size_t channel = 0; channel < null.factors.size(); ++channel) {
    null.factors[channel] *= built.graph.total_weight * (channel % signs == 0 ? 1 : -1);
  }
  return null;
}

/// Turns a model whose lists have only one channel into the faster form of plain arrays.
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

/// The null model of the Potts model. It is scaled so that at γ = 1 it expects just the weight that
/// the graph has, as modularity does.
void use_potts(const std::vector<CallOptions::Size>& sizes, InputProblem& problem) {
  Scheduler scheduler(1);
  Buffer<Entry> entries;
  std::vector<double> ins(1);
  for (const auto& [node, layer, out, in] : sizes) {
    require(static_cast<std::uint64_t>(node) < problem.node_count() &&
            static_cast<std::uint64_t>(layer) < kMostLayers && out >= 0 && in >= 0);
    entries.push_back({static_cast<Node>(node), {static_cast<std::uint32_t>(layer), out, in}});
    ins.resize(std::max<std::size_t>(ins.size(), layer + 1));
    ins[layer] += in;
  }
  NullModel null = in_shares(std::move(entries), problem.node_count(), scheduler);
  const double pairs = std::inner_product(ins.begin(), ins.end(), null.factors.begin(), 0.0);
  require(std::isfinite(pairs));
  const double share = problem.coupling_share < 1 ? 1 - problem.coupling_share : 1;
  const double scale = problem.total_weight > 0 ? problem.total_weight : 1;
  for (std::size_t layer = 0; layer < ins.size(); ++layer) {
    null.factors[layer] = pairs > 0 ? null.factors[layer] * ins[layer] / pairs : 0;
    null.factors[layer] *= share * scale * scale;
  }
  problem.is_potts = true;
  problem.pairs = pairs / share / (problem.directed ? 1 : 2);
  const bool one_channel = ins.size() == 1 && share == 1 && pairs > 0;
  problem.null = one_channel ? flattened(null, scale) : std::move(null);
}

/// The problem with modularity's null model of one channel.
InputProblem with_modularity(BuiltGraph built, bool directed) {
  InputProblem problem;
  static_cast<InputScale&>(problem) = {directed, built.unit, built.exponent};
  problem.null.kind = directed ? NullModel::Kind::kProduct : NullModel::Kind::kSquare;
  problem.null.out = std::move(built.out_strengths);
  problem.null.in = std::move(built.in_strengths);
  static_cast<Graph&>(problem) = std::move(built.graph);
  return problem;
}

InputProblem build_with_layers(const EdgeList& edges, const Layering& layering,
                               Scheduler& scheduler) {
  BuiltGraph built = build_graph(rows_of(edges, scheduler), scheduler);
  const Buffer<Node> layers =
      checked(layering.layers, edges.edge_count, Layering::kCoupling, kMostLayers);
  std::optional<NullModel> channels;
  if (edges.is_signed || !layers.empty()) {
    channels = by_sign_and_layer(edges, layers, built, scheduler);
  }

  InputProblem problem = with_modularity(std::move(built), edges.directed);
  if (channels) {
    problem.null = std::move(*channels);
  }
  const double total = problem.total_weight;
  if (total > 0 && std::count(layers.begin(), layers.end(), kNoLabel) > 0) {
    problem.coupling_share = 1;
    for (const double factor : problem.null.factors) {
      problem.coupling_share -= std::abs(factor) / total / total;
    }
  }
  problem.slices = checked(layering.slices, edges.node_count, 0, kMostLayers);
  return problem;
}

/// Returns `build(scheduler)`, which runs as a phase on as many threads as the graph is worth.
template <class Build>
auto as_phase(const RunOptions& run, std::size_t arcs, const Build& build) {
  Scheduler scheduler = scheduler_for(run, arcs);
  return Context{scheduler, run.tuning, run.log}.phase("building the graph",
                                                       [&] { return build(scheduler); });
}

}  // namespace

std::optional<InputProblem> build_problem_from_matrix(const Rows& matrix, std::size_t entry_count,
                                                      const RunOptions& run) {
  return as_phase(run, entry_count, [&](Scheduler& scheduler) {
    return is_undirected_graph(matrix, entry_count, scheduler)
               ? std::optional(with_modularity(build_graph(matrix, scheduler), false))
               : std::nullopt;
  });
}

InputProblem build_problem(const EdgeList& given, const Layering& layering, const RunOptions& run) {
  EdgeList edges = given;
  edges.is_signed = given.is_signed && given.weights != nullptr &&
                    std::any_of(given.weights, given.weights + given.edge_count,
                                [](double weight) { return weight < 0; });
  return as_phase(run, 2 * edges.edge_count, [&](Scheduler& scheduler) {
    return build_with_layers(edges, layering, scheduler);
  });
}

InputProblem build_split_problem(const EdgeList& share, const RunOptions& run) {
  require(!share.is_signed && run.communicator.exchange != nullptr);
  Split split{std::make_shared<Communicator>(run.communicator)};
  split.most_whole_arcs = static_cast<Offset>(run.tuning[kMaxWholeArcs]);
  return as_phase(run, std::numeric_limits<std::size_t>::max(), [&](Scheduler& scheduler) {
    OwnedRows rows = owned_rows_of(share, split, scheduler);
    return with_modularity(build_graph(std::move(rows), scheduler, split), share.directed);
  });
}

InputProblem edit_problem(const InputProblem& built, const GraphEdit& edit, const RunOptions& run) {
  require(built.null.kind == NullModel::Kind::kSquare && !built.is_signed());
  return as_phase(run, built.neighbours.size(), [&](Scheduler& scheduler) {
    OwnedRows rows = edited_rows(built, built.unit, built.exponent, edit, scheduler);
    return with_modularity(build_graph(std::move(rows), scheduler), false);
  });
}

InputProblem with_options(const InputProblem& built, const CallOptions& options) {
  InputProblem problem;
  static_cast<InputScale&>(problem) = built;
  problem.take_totals_of(built);
  problem.split = built.split;
  problem.offsets.copy_from(built.offsets);
  problem.neighbours.copy_from(built.neighbours);
  problem.weights.copy_from(built.weights);
  problem.strengths.copy_from(built.strengths);
  problem.slices.copy_from(built.slices);
  problem.fixed = checked(options.fixed, built.node_count(), -1, built.node_count());
  if (options.potts) {
    use_potts(*options.potts, problem);
  } else {
    problem.null = built.null.of_nodes(singletons(built.node_count()));
  }
  return problem;
}

std::size_t bytes_of(const Problem& problem) {
  const auto bytes = [](const auto&... arrays) {
    return ((arrays.size() * sizeof(*arrays.data())) + ...);
  };
  const NullModel& null = problem.null;
  return bytes(problem.offsets, problem.neighbours, problem.weights, problem.strengths,
               problem.sizes, problem.fixed, problem.slices, null.factors, null.out, null.in,
               null.starts, null.amounts);
}

std::uint64_t fingerprint(const Problem& problem) {
  std::uint64_t hash = 0;
  const auto absorb_list = [&](const auto& values) {
    hash = Random(hash, values.size()).next();
    for (const auto value : values) {
      std::uint64_t bits = 0;
      std::memcpy(&bits, &value, sizeof value);
      hash = Random::mix(hash + bits + 1);
    }
  };
  const auto absorb = [&](const auto&... lists) { (absorb_list(lists), ...); };
  const NullModel& null = problem.null;
  absorb(problem.offsets, problem.neighbours, problem.weights, problem.fixed, problem.slices,
         null.factors, null.out, null.in, null.starts);
  for (const auto& [channel, out, in] : null.amounts) {
    absorb(std::initializer_list<double>{static_cast<double>(channel), out, in});
  }
  return hash;
}

}  // namespace mocd
