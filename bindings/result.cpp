#include "mocd/search/result.hpp"

#include <algorithm>
#include <cmath>

#include "bindings.hpp"
#include "mocd/quality/pareto.hpp"

namespace mocd::bindings {
namespace {

Packed pack(const Integers& array) {
  if (array.ndim() != 1) {
    throw py::value_error("labels must have one dimension");
  }
  Labels labels(static_cast<std::size_t>(array.size()));
  for (std::size_t node = 0; node < labels.size(); ++node) {
    const auto label = static_cast<std::uint64_t>(array.data()[node]);
    if (label >= std::min(labels.size(), kMaxNodes)) {
      throw py::value_error("a label is negative, or not under the number of nodes");
    }
    labels[node] = static_cast<Node>(label);
  }
  return {labels, count_of(labels)};
}

Integers unpack(const Packed& packed) {
  Labels labels = packed.unpacked();
  Integers array(static_cast<py::ssize_t>(labels.size()));
  std::copy(labels.begin(), labels.end(), array.mutable_data());
  return array;
}

std::vector<std::pair<std::size_t, double>> envelope(
    const std::vector<std::pair<double, double>>& terms) {
  std::vector<Point> points;
  for (const auto& [intra, inter] : terms) {
    if (!std::isfinite(intra) || !std::isfinite(inter)) {
      throw py::value_error("objectives must be finite");
    }
    points.push_back({intra, inter});
  }
  return mapped(lower_envelope(points),
                [](auto piece) { return std::pair(piece.index, piece.from); });
}

}  // namespace

void bind_result(py::module_& module) {
  module.def("lower_envelope", &envelope, "points"_a);

  py::class_<Packed>(module, "PackedLabels")
      .def(py::init(&pack), "labels"_a)
      .def("unpack", &unpack)
      .def("__reduce__", [](const py::object& self) {
        return py::make_tuple(py::type::of(self), py::make_tuple(self.attr("unpack")()));
      });

  py::class_<Progress>(module, "Progress")
      .def_readonly("generation", &Progress::generation)
      .def_readonly("best_modularity", &Progress::best_modularity)
      .def_readonly("front_size", &Progress::front_size)
      .def_readonly("elapsed", &Progress::elapsed);

  py::class_<Result>(module, "Result")
      .def_readonly("front", &Result::front)
      .def_readonly("spare_count", &Result::spare_count)
      .def_readonly("history", &Result::history)
      .def_readonly("has_structure", &Result::has_structure)
      .def_readonly("population_bytes", &Result::population_bytes)
      .def_readonly("stopped_by", &Result::stop_reason);
}

}  // namespace mocd::bindings
