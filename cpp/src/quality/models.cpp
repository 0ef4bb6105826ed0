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

/// `list(add)` calls `add(node, amount)` at most `most` times. This adds up each node's amounts,
/// and gives each sum as a share of its channel. The sums go from the lightest amount up, so that
/// the order of the edges does not matter. The factors are left at the channels' total `out`.
template <class List>
NullModel in_shares(Node node_count, std::size_t most, const List& list, Helpers helpers) {
  NullModel null{NullModel::Kind::kChannels, {0}, {}, {}, {}, {}};
  null.amounts.resize_unset(most);
  counting_sort(node_count, null.starts, list, [&](Offset place, const NullModel::Amount& amount) {
    null.amounts[place] = amount;
  });
  null.amounts.resize_unset(null.starts.back());
  const auto key = [](const NullModel::Amount& one) {
    return std::tie(one.channel, one.out, one.in);
  };
  helpers.for_nodes(node_count, kWindow, [&, all = null.amounts.data()](Node node) {
    std::sort(all + null.starts[node], all + null.starts[node + 1], by(key));
  });
  std::vector<double> ins;
  for (const NullModel::Amount& amount : null.amounts) {
    null.factors.resize(std::max<std::size_t>(null.factors.size(), amount.channel + 1));
    ins.resize(null.factors.size());
    null.factors[amount.channel] += amount.out;
    ins[amount.channel] += amount.in;
  }
  null.merge_channels();
  null.amounts.shrink_to_fit();
  for (auto& [channel, out, in] : null.amounts) {
    out = out > 0 ? out / null.factors[channel] : 0;
    in = in > 0 ? in / ins[channel] : 0;
  }
  return null;
}

/// Modularity's null model for each sign of each layer; that of a negative sign counts against.
NullModel by_sign_and_layer(const EdgeList& edges, const Buffer<Node>& layers,
                            const InputProblem& built, Scheduler& scheduler) {
  const std::uint32_t signs = built.is_signed() ? 2 : 1;
  const auto list = [&](const auto& add) {
    for (std::size_t edge = 0; edge < edges.edge_count; ++edge) {
      scheduler.checkpoint_at(edge);
      const Node layer = layers.empty() ? 0 : layers[edge];
      const double given = edges.weight(edge);
      if (layer != kNoLabel && given != 0) {
        const std::uint32_t channel = (signs * layer) + (given < 0 ? 1 : 0);
        const double weight = std::ldexp(std::abs(given), -built.exponent) / built.unit;
        const double along = edges.directed ? weight : weight / 2;
        const double against = edges.directed ? 0 : weight / 2;
        add(edges.source(edge), NullModel::Amount{channel, along, against});
        add(edges.target(edge), NullModel::Amount{channel, against, along});
      }
    }
  };
  NullModel null = in_shares(built.node_count(), 2 * edges.edge_count, list, scheduler);
  for (std::size_t channel = 0; channel < null.factors.size(); ++channel) {
    null.factors[channel] *= built.total_weight * (channel % signs == 0 ? 1 : -1);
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
  std::vector<double> ins(1);
  for (const auto& [node, layer, out, in] : sizes) {
    require(static_cast<std::uint64_t>(node) < problem.node_count() &&
            static_cast<std::uint64_t>(layer) < kMostLayers && out >= 0 && in >= 0);
    ins.resize(std::max<std::size_t>(ins.size(), layer + 1));
    ins[layer] += in;
  }
  const auto list = [&](const auto& add) {
    for (const auto& [node, layer, out, in] : sizes) {
      add(node, NullModel::Amount{static_cast<std::uint32_t>(layer), out, in});
    }
  };
  NullModel null = in_shares(problem.node_count(), sizes.size(), list, {});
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

InputProblem problem_of(OwnedRows rows, Scheduler& scheduler, Split split = {}) {
  return problem_of_rows(rows.view(), scheduler, &rows, std::move(split));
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
               ? std::optional(problem_of_rows(matrix, scheduler))
               : std::nullopt;
  });
}

InputProblem build_problem(const EdgeList& given, const Layering& layering, const RunOptions& run) {
  EdgeList edges = given;
  edges.is_signed = given.is_signed && given.weights != nullptr &&
                    std::any_of(given.weights, given.weights + given.edge_count,
                                [](double weight) { return weight < 0; });
  return as_phase(run, 2 * edges.edge_count, [&](Scheduler& scheduler) {
    InputProblem problem = problem_of(rows_of(edges, scheduler), scheduler);
    problem.directed = edges.directed;
    const Buffer<Node> layers =
        checked(layering.layers, edges.edge_count, Layering::kCoupling, kMostLayers);
    if (edges.is_signed || !layers.empty()) {
      problem.null = by_sign_and_layer(edges, layers, problem, scheduler);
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
  });
}

InputProblem build_split_problem(const EdgeList& share, const RunOptions& run) {
  require(!share.is_signed && run.communicator.exchange != nullptr);
  Split split{std::make_shared<Communicator>(run.communicator)};
  split.most_whole_arcs = static_cast<Offset>(run.tuning[kMaxWholeArcs]);
  return as_phase(run, std::numeric_limits<std::size_t>::max(), [&](Scheduler& scheduler) {
    OwnedRows rows = owned_rows_of(share, split, scheduler);
    return problem_of(std::move(rows), scheduler, split);
  });
}

InputProblem edit_problem(const InputProblem& built, const GraphEdit& edit, const RunOptions& run) {
  require(built.null.kind == NullModel::Kind::kSquare && !built.is_signed());
  return as_phase(run, built.neighbours.size(), [&](Scheduler& scheduler) {
    return problem_of(edited_rows(built, built.unit, built.exponent, edit, scheduler), scheduler);
  });
}

InputProblem with_options(const InputProblem& built, const CallOptions& options) {
  InputProblem problem;
  static_cast<InputScale&>(problem) = built;
  static_cast<Problem&>(problem) = nodes_of(built, singletons(built.node_count()));
  problem.split = built.split;
  problem.offsets.copy_from(built.offsets);
  problem.neighbours.copy_from(built.neighbours);
  problem.weights.copy_from(built.weights);
  problem.slices.copy_from(built.slices);
  problem.fixed = checked(options.fixed, built.node_count(), -1, built.node_count());
  if (options.potts) {
    use_potts(*options.potts, problem);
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
