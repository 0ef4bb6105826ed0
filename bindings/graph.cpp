#include <pybind11/stl.h>

#include <cstdint>
#include <optional>

#include "bindings.hpp"
#include "mocd/graph/build.hpp"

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
  return {node_count, static_cast<std::size_t>(ends.shape(0)), ends.data(),
          weights ? weights->data() : nullptr, directed};
}

Graph make_graph(std::size_t node_count, const Array<std::int64_t>& ends,
                 const std::optional<Array<double>>& weights, bool directed) {
  return build_graph(edge_list(node_count, ends, weights, directed));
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
  py::class_<Graph>(module, "Graph")
      .def(py::init(&make_graph), py::arg("node_count"), py::arg("ends"), py::arg("weights"),
           py::arg("directed"))
      .def("fingerprint", &fingerprint);
}

}  // namespace mocd::bindings
