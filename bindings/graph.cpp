#include <pybind11/stl.h>

#include <cstdint>
#include <optional>
#include <vector>

#include "bindings.hpp"
#include "mocd/problem/models.hpp"

namespace mocd::bindings {
namespace {

/// Its users keep the GIL: another thread could change the arrays after they are checked.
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

/// A row of `sizes` is a node, a layer, and the node's size there as a source and as a target.
PosedProblem make_problem(std::size_t node_count, const Array<std::int64_t>& ends,
                          const std::optional<Array<double>>& weights, bool directed,
                          bool is_signed, const Numbers& layers, const Numbers& slices,
                          const Numbers& pins, const std::optional<Array<double>>& sizes,
                          unsigned threads) {
  EdgeList edges = edge_list(node_count, ends, weights, directed);
  edges.is_signed = is_signed;
  Model model{listed(layers), listed(slices), listed(pins), {}};
  if (sizes) {
    if (sizes->ndim() != 2 || sizes->shape(1) != 4) {
      throw py::value_error("sizes must have four columns");
    }
    const auto whole = [](double value) {
      return value >= 0 && value <= kMaxNodes ? static_cast<std::int64_t>(value) : -1;
    };
    std::vector<Model::Size>& rows = model.potts.emplace();
    for (const double* row = sizes->data(); row != sizes->data() + sizes->size(); row += 4) {
      rows.push_back({whole(row[0]), whole(row[1]), row[2], row[3]});
    }
  }
  return pose(edges, model, threads);
}

std::optional<PosedProblem> problem_of_matrix(const Array<Offset>& offsets,
                                              const Array<Node>& targets,
                                              const std::optional<Array<double>>& weights,
                                              unsigned threads) {
  if (static_cast<std::size_t>(offsets.size() - 1) > kMaxNodes ||
      (weights && weights->size() != targets.size())) {
    return std::nullopt;
  }
  return pose_matrix({static_cast<Node>(offsets.size() - 1), offsets.data(), targets.data(),
                      weights ? weights->data() : nullptr},
                     targets.size(), threads);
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
  py::class_<PosedProblem>(module, "Problem")
      .def(py::init(&make_problem), py::arg("node_count"), py::arg("ends"), py::arg("weights"),
           py::arg("directed"), py::arg("signed") = false, py::arg("layers") = py::none(),
           py::arg("slices") = py::none(), py::arg("pins") = py::none(),
           py::arg("sizes") = py::none(), py::arg("threads") = 1)
      .def_property_readonly("node_count",
                             [](const PosedProblem& problem) { return problem.node_count(); })
      .def_readonly("total_weight", &PosedProblem::callers_weight)
      .def_readonly("coupling_share", &PosedProblem::coupling_share)
      .def_readonly("pairs", &PosedProblem::pairs)
      .def("fingerprint", on_posed(&fingerprint));
  module.def("problem_of_matrix", &problem_of_matrix, py::arg("offsets"), py::arg("targets"),
             py::arg("weights"), py::arg("threads"));
}

}  // namespace mocd::bindings
