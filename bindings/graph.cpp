
#include <algorithm>

#include "bindings.hpp"
#include "mocd/leiden/contract.hpp"
#include "mocd/measures/measures.hpp"
#include "mocd/quality/models.hpp"

namespace mocd::bindings {
namespace {

/// Views two arrays as edges. Its callers keep the GIL, so that no other thread changes the arrays
/// after they have been checked.
EdgeList edge_list(std::size_t node_count, const Integers& ends, const Weights& weights,
                   bool directed, bool is_signed = true) {
  if (ends.ndim() != 2 || ends.shape(1) != 2) {
    throw py::value_error("ends must have the shape (m, 2)");
  }
  if (weights && (weights->ndim() != 1 || weights->shape(0) != ends.shape(0))) {
    throw py::value_error("weights must hold one number an edge");
  }
  const auto edge_count = static_cast<std::size_t>(ends.shape(0));
  return {node_count, edge_count, ends.data(), weights ? weights->data() : nullptr,
          directed,   is_signed};
}

InputProblem make_problem(std::size_t node_count, const Integers& ends, const Weights& weights,
                          bool directed, bool is_signed, const Numbers& layers,
                          const Numbers& slices, const std::optional<RunOptions>& run) {
  const EdgeList edges = edge_list(node_count, ends, weights, directed, is_signed);
  return build_problem(edges, {listed(layers), listed(slices)}, run.value_or(RunOptions()));
}

std::optional<InputProblem> problem_of_matrix(const Array<Offset>& offsets,
                                              const Array<Node>& targets, const Weights& weights,
                                              const RunOptions& run) {
  if (static_cast<std::size_t>(offsets.size() - 1) > kMaxNodes ||
      (weights && weights->size() != targets.size())) {
    return std::nullopt;
  }
  return build_problem_from_matrix({static_cast<Node>(offsets.size() - 1), offsets.data(),
                                    targets.data(), weights ? weights->data() : nullptr},
                                   targets.size(), run);
}

InputProblem split_problem(std::size_t node_count, const Integers& ends, const Weights& weights,
                           bool directed, const RunOptions& run) {
  return build_split_problem(edge_list(node_count, ends, weights, directed, false), run);
}

Array<double> out_strengths(const InputProblem& problem) {
  return to_array(
      mapped(problem.null.out, [&](double out) { return problem.callers_weight(out); }));
}

InputProblem edited(const InputProblem& built, std::size_t node_count, const Numbers& positions,
                    const Integers& removed, const Integers& added, const Weights& weights,
                    const RunOptions& run) {
  if (positions && positions->size() != built.node_count()) {
    throw py::value_error("positions must have one entry a node");
  }
  const GraphEdit edit{positions ? positions->data() : nullptr,
                       edge_list(node_count, removed, std::nullopt, false),
                       edge_list(node_count, added, weights, false, false)};
  return edit_problem(built, edit, run);
}

/// For each pair of nodes, 1 if they are adjacent. A node that the graph lacks has no neighbours.
Array<std::uint8_t> are_adjacent(const InputProblem& problem, const Integers& ends) {
  const EdgeList pairs = edge_list(problem.node_count(), ends, std::nullopt, false);
  std::vector<std::uint8_t> found(pairs.edge_count);
  for (std::size_t pair = 0; pair < found.size(); ++pair) {
    if (static_cast<std::uint64_t>(pairs.ends[2 * pair]) < problem.node_count()) {
      const Span<Node> row = problem.neighbours_of(pairs.source(pair));
      found[pair] = std::binary_search(row.begin(), row.end(), pairs.ends[(2 * pair) + 1]) ? 1 : 0;
    }
  }
  return to_array(std::move(found));
}

/// The neighbours of each of these nodes in turn.
Integers neighbours_of(const InputProblem& problem, const Integers& nodes) {
  std::vector<std::int64_t> found;
  const Node* const all = problem.neighbours.data();
  for (const std::int64_t node : listed(nodes)) {
    if (static_cast<std::uint64_t>(node) >= problem.node_count()) {
      throw py::value_error("a node is out of range");
    }
    found.insert(found.end(), all + problem.offsets[node], all + problem.offsets[node + 1]);
  }
  return to_array(std::move(found));
}

/// The problem of one call. A row of `sizes` is a node, a layer, and the node's size there as a
/// source and as a target.
InputProblem apply_options(const InputProblem& built, const Numbers& fixed, const Weights& sizes) {
  CallOptions options{listed(fixed), {}};
  if (sizes) {
    if (sizes->ndim() != 2 || sizes->shape(1) != 4) {
      throw py::value_error("sizes must have four columns");
    }
    const auto whole = [](double value) {
      return value >= 0 && value <= kMaxNodes ? static_cast<std::int64_t>(value) : -1;
    };
    std::vector<CallOptions::Size>& rows = options.potts.emplace();
    for (const double* row = sizes->data(); row != sizes->data() + sizes->size(); row += 4) {
      rows.push_back({whole(row[0]), whole(row[1]), row[2], row[3]});
    }
  }
  const py::gil_scoped_release released;
  return with_options(built, options);
}

/// The ends of each pair of adjacent nodes, and the weight between them on the caller's scale.
std::pair<Integers, Array<double>> pairs_of(const Graph& problem, const InputScale& scale) {
  std::vector<std::int64_t> ends;
  std::vector<double> weights;
  ends.reserve(problem.neighbours.size());
  weights.reserve(problem.neighbours.size() / 2);
  for (Node node = 0; node < problem.node_count(); ++node) {
    for (Offset arc = problem.offsets[node]; arc < problem.offsets[node + 1]; ++arc) {
      if (node < problem.neighbours[arc]) {
        ends.insert(ends.end(), {node, problem.neighbours[arc]});
        weights.push_back(scale.callers_weight(problem.weight(arc)));
      }
    }
  }
  return {to_table(std::move(ends), 2), to_array(std::move(weights))};
}

/// The same for the communities of a partition.
auto adjacent_communities(const InputProblem& problem, const Packed& partition) {
  const Labels labels = labels_for(problem, partition);
  Scheduler scheduler(1);
  return pairs_of(contraction_of(problem, labels, count_of(labels), scheduler), problem);
}

/// A row for each node, with the fields of `IncidentWeights` in their order, on the caller's scale.
Array<double> tabulate_weights(const Rows& rows, const InputScale& scale, const Split& split,
                               const Packed& partition, const RunOptions& run) {
  if (partition.size() != rows.node_count) {
    throw py::value_error("a partition must have one label a node");
  }
  constexpr int kColumns = 6;
  std::vector<double> table;
  {
    const py::gil_scoped_release released;
    Labels labels = partition.unpacked();
    Scheduler scheduler = scheduler_for(run, rows.offsets[rows.node_count]);
    std::vector<IncidentWeights> found = incident_weights(rows, labels, scheduler);
    split.share(found);
    table.reserve(kColumns * found.size());
    for (const IncidentWeights& one : found) {
      for (const double sum :
           {one.inside, one.outside, one.negative_inside, one.negative_outside}) {
        table.push_back(scale.callers_weight(sum));
      }
      table.insert(table.end(), {one.edges_inside, one.outside_concentration});
    }
  }
  return to_table(std::move(table), kColumns);
}

Array<double> weights_in_adjacency(const InputProblem& problem, const Packed& partition,
                                   const RunOptions& run) {
  const Rows rows{problem.node_count(), problem.offsets.data(), problem.neighbours.data(),
                  problem.weighted() ? problem.weights.data() : nullptr};
  return tabulate_weights(rows, problem, problem.split, partition, run);
}

Array<double> weights_in_edges(const Integers& ends, const Weights& weights,
                               const Packed& partition, const RunOptions& run) {
  Scheduler scheduler(1, run.check_interrupt);
  const OwnedRows rows = rows_of(edge_list(partition.size(), ends, weights, false), scheduler);
  return tabulate_weights(rows.view(), {}, {}, partition, run);
}

bool symmetric(std::size_t size, const Integers& ends, const Weights& weights, double tolerance) {
  return is_symmetric(edge_list(size, ends, weights, true), tolerance);
}

}  // namespace

void bind_graph(py::module_& module) {
  module.attr("MAX_NODES") = kMaxNodes;
  module.def("is_symmetric", &symmetric, "size"_a, "ends"_a, "weights"_a, "tolerance"_a);
  py::class_<InputProblem>(module, "Problem")
      .def(py::init(&make_problem), "node_count"_a, "ends"_a, "weights"_a, "directed"_a,
           "signed"_a = false, "layers"_a = py::none(), "slices"_a = py::none(),
           "run"_a = py::none())
      .def_property_readonly("node_count", [](const InputProblem& one) { return one.node_count(); })
      .def_property_readonly("pair_count",
                             [](const InputProblem& one) { return one.neighbours.size() / 2; })
      .def_property_readonly(
          "total_weight",
          [](const InputProblem& one) { return one.callers_weight(one.total_weight); })
      .def_readonly("coupling_share", &InputProblem::coupling_share)
      .def_readonly("pairs", &InputProblem::pairs)
      .def_property_readonly("nbytes", on_input(&bytes_of))
      .def("with_options", &apply_options, "fixed"_a, "sizes"_a)
      .def("edited", &edited, "node_count"_a, "positions"_a, "removed"_a, "added"_a, "weights"_a,
           "run"_a)
      .def("out_strengths", &out_strengths)
      .def("are_adjacent", &are_adjacent, "ends"_a)
      .def("neighbours_of", &neighbours_of, "nodes"_a)
      .def("adjacent_pairs", [](const InputProblem& one) { return pairs_of(one, one); })
      .def("adjacent_communities", &adjacent_communities, "partition"_a)
      .def("incident_weights", &weights_in_adjacency, "partition"_a, "run"_a)
      .def("fingerprint", on_input(&fingerprint));
  module.def("incident_weights", &weights_in_edges, "ends"_a, "weights"_a, "partition"_a, "run"_a);
  module.def("split_problem", &split_problem, "node_count"_a, "ends"_a, "weights"_a, "directed"_a,
             "run"_a);
  module.def("problem_of_matrix", &problem_of_matrix, "offsets"_a, "targets"_a, "weights"_a,
             "run"_a);
}

}  // namespace mocd::bindings
