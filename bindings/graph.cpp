#include <pybind11/stl.h>

#include <cstdint>
#include <optional>
#include <vector>

#include "bindings.hpp"
#include "mocd/problem/models.hpp"

namespace mocd::bindings {
namespace {

/// Its users keep the GIL, so that no other thread changes the arrays after they have been checked.
EdgeList edge_list(std::size_t node_count, const Array<std::int64_t>& ends,
                   const std::optional<Array<double>>& weights, bool directed) {
  if (ends.ndim() != 2 || ends.shape(1) != 2) {
    throw py::value_error("ends must have the shape (m, 2)");
  }
  if (weights && (weights->ndim() != 1 || weights->shape(0) != ends.shape(0))) {
    throw py::value_error("weights must hold one number an edge");
  }
  return {node_count,  static_cast<std::size_t>(ends.shape(0)),
          ends.data(), weights ? weights->data() : nullptr,
          directed,    true};
}

using Numbers = std::optional<Array<std::int64_t>>;

std::vector<std::int64_t> listed(const Numbers& numbers) {
  return numbers ? std::vector(numbers->data(), numbers->data() + numbers->size())
                 : std::vector<std::int64_t>();
}

InputProblem make_problem(std::size_t node_count, const Array<std::int64_t>& ends,
                          const std::optional<Array<double>>& weights, bool directed,
                          bool is_signed, const Numbers& layers, const Numbers& slices,
                          const std::optional<RunOptions>& run) {
  EdgeList edges = edge_list(node_count, ends, weights, directed);
  edges.is_signed = is_signed;
  return build_problem(edges, {listed(layers), listed(slices)}, run.value_or(RunOptions()));
}

std::optional<InputProblem> problem_of_matrix(const Array<Offset>& offsets,
                                              const Array<Node>& targets,
                                              const std::optional<Array<double>>& weights,
                                              const RunOptions& run) {
  if (static_cast<std::size_t>(offsets.size() - 1) > kMaxNodes ||
      (weights && weights->size() != targets.size())) {
    return std::nullopt;
  }
  return build_problem_from_matrix({static_cast<Node>(offsets.size() - 1), offsets.data(),
                                    targets.data(), weights ? weights->data() : nullptr},
                                   targets.size(), run);
}

/// A row of `sizes` is a node, a layer, and the node's size there as a source and as a target.
InputProblem apply_options(const InputProblem& built, const Numbers& fixed,
                           const std::optional<Array<double>>& sizes) {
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
py::tuple adjacent_pairs(const InputProblem& problem) {
  std::vector<std::int64_t> ends;
  std::vector<double> weights;
  ends.reserve(problem.neighbours.size());
  weights.reserve(problem.neighbours.size() / 2);
  for (Node node = 0; node < problem.node_count(); ++node) {
    for (Offset arc = problem.offsets[node]; arc < problem.offsets[node + 1]; ++arc) {
      if (node < problem.neighbours[arc]) {
        ends.insert(ends.end(), {node, problem.neighbours[arc]});
        weights.push_back(problem.callers_weight(problem.weight(arc)));
      }
    }
  }
  return py::make_tuple(to_array(std::move(ends)).attr("reshape")(-1, 2),
                        to_array(std::move(weights)));
}

bool symmetric(std::size_t size, const Array<std::int64_t>& ends,
               const std::optional<Array<double>>& weights, double tolerance) {
  return is_symmetric(edge_list(size, ends, weights, true), tolerance);
}

}  // namespace

void bind_graph(py::module_& module) {
  module.attr("MAX_NODES") = kMaxNodes;
  module.def("is_symmetric", &symmetric, py::arg("size"), py::arg("ends"), py::arg("weights"),
             py::arg("tolerance"));
  py::class_<InputProblem>(module, "Problem")
      .def(py::init(&make_problem), py::arg("node_count"), py::arg("ends"), py::arg("weights"),
           py::arg("directed"), py::arg("signed") = false, py::arg("layers") = py::none(),
           py::arg("slices") = py::none(), py::arg("run") = py::none())
      .def_property_readonly("node_count", [](const InputProblem& one) { return one.node_count(); })
      .def_property_readonly("pair_count",
                             [](const InputProblem& one) { return one.neighbours.size() / 2; })
      .def_property_readonly(
          "total_weight",
          [](const InputProblem& one) { return one.callers_weight(one.total_weight); })
      .def_readonly("coupling_share", &InputProblem::coupling_share)
      .def_readonly("pairs", &InputProblem::pairs)
      .def_property_readonly("nbytes", on_input(&bytes_of))
      .def("with_options", &apply_options, py::arg("fixed"), py::arg("sizes"))
      .def("adjacent_pairs", &adjacent_pairs)
      .def("fingerprint", on_input(&fingerprint));
  module.def("problem_of_matrix", &problem_of_matrix, py::arg("offsets"), py::arg("targets"),
             py::arg("weights"), py::arg("run"));
}

}  // namespace mocd::bindings
