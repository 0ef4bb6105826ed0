#include "mocd/search/result.hpp"

#include <pybind11/stl.h>

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <utility>
#include <vector>

#include "bindings.hpp"
#include "mocd/quality/envelope.hpp"

namespace mocd::bindings {
namespace {

using Packed = PackedLabels<Node>;

Packed pack(const Array<std::int64_t>& array) {
  if (array.ndim() != 1) {
    throw py::value_error("labels must have one dimension");
  }
  Labels labels(static_cast<std::size_t>(array.size()));
  Node largest = 0;
  for (std::size_t node = 0; node < labels.size(); ++node) {
    const auto label = static_cast<std::uint64_t>(array.data()[node]);
    if (label >= std::min(labels.size(), kMaxNodes)) {
      throw py::value_error("a label is negative, or not under the number of nodes");
    }
    labels[node] = static_cast<Node>(label);
    largest = std::max(largest, labels[node]);
  }
  Packed packed;
  packed.assign(labels.data(), labels.size(), largest + 1);
  return packed;
}

Array<std::int64_t> unpack(const Packed& packed) {
  Labels labels;
  packed.unpack(labels);
  Array<std::int64_t> array(static_cast<py::ssize_t>(labels.size()));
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
  std::vector<std::pair<std::size_t, double>> pieces;
  for (const auto [index, from] : lower_envelope(points)) {
    pieces.emplace_back(index, from);
  }
  return pieces;
}

const char* stop_name(const Result& result) {
  switch (result.stop_reason) {
    case StopReason::kTimeLimit:
      return "time_limit";
    case StopReason::kCallback:
      return "callback";
    case StopReason::kStalled:
      return "stalled";
    case StopReason::kEffort:
      return "effort";
    case StopReason::kNoEdges:
      return "no_edges";
    case StopReason::kGenerations:
      break;
  }
  return "generations";
}

}  // namespace

void bind_result(py::module_& module) {
  module.def("lower_envelope", &envelope, py::arg("points"));

  py::class_<Packed>(module, "PackedLabels")
      .def(py::init(&pack), py::arg("labels"))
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
      .def_property_readonly("stopped_by", &stop_name);
}

}  // namespace mocd::bindings
