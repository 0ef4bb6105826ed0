// The partitions and fronts that the core returns, and the measures of them.

#include "mocd/search/result.hpp"

#include <algorithm>
#include <cmath>

#include "bindings.hpp"
#include "mocd/graph/members.hpp"
#include "mocd/measures/measures.hpp"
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

Solution make_solution(const Packed& partition, std::pair<double, double> terms,
                       double resolution) {
  if (!std::isfinite(terms.first) || !std::isfinite(terms.second)) {
    throw py::value_error("objectives must be finite");
  }
  const Node count = count_of(partition.unpacked());
  return {partition, count, {terms.first, terms.second}, {}, {}, {1, resolution}};
}

std::pair<double, double> description_of(const Solution& solution) {
  return {solution.description.length, solution.description.label_cost};
}

std::pair<double, double> stability_of(const Solution& solution) {
  return {solution.stability.value, solution.stability.resolution};
}

/// The stability of each solution, and its resolution. Without a graph, all nodes weigh alike.
std::vector<std::pair<double, double>> stabilities(std::vector<Solution> solutions,
                                                   const py::object& graph,
                                                   const RunOptions& options) {
  const std::size_t size = solutions.empty() ? 0 : solutions.front().labels.size();
  const Buffer<double> weights =
      graph.is_none() ? Buffer<double>(size, 1 / std::max(static_cast<double>(size), 1.0))
                      : strength_shares(graph.cast<const InputProblem&>());
  for (const Solution& solution : solutions) {
    if (solution.labels.size() != weights.size()) {
      throw py::value_error("a partition must have one label a node");
    }
  }
  const py::gil_scoped_release released;
  Run run(options);
  measure_stability(solutions, {}, weights, run);
  return mapped(solutions, stability_of);
}

/// Scores the partition as it is, even if a community is not connected.
Solution solution_of(const Problem& graph, const Packed& partition) {
  Scheduler scheduler(1);
  return solution_of_connected(graph, labels_for(graph, partition), scheduler);
}

}  // namespace

void bind_result(py::module_& module) {
  py::class_<Packed>(module, "PackedLabels")
      .def(py::init(&pack), "labels"_a)
      .def("unpack", &unpack)
      .def("__reduce__", [](const py::object& self) {
        return py::make_tuple(py::type::of(self), py::make_tuple(self.attr("unpack")()));
      });

  py::class_<Solution>(module, "Solution")
      .def(py::init(&make_solution), "labels"_a, "terms"_a, "resolution"_a)
      .def_readonly("labels", &Solution::labels)
      .def_readonly("community_count", &Solution::community_count)
      .def_property_readonly(
          "terms", [](const Solution& one) { return std::pair(one.terms.intra, one.terms.inter); })
      .def_property_readonly(
          "costs",
          [](const Solution& one) { return std::vector(one.costs.begin(), one.costs.end()); })
      .def_property_readonly("description", &description_of)
      .def_property_readonly("stability", &stability_of);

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
      .def_readonly("stopped_by", &Result::stop_reason);
}

void bind_measures(py::module_& module) {
  module.def("lower_envelope", &envelope, "points"_a);
  module.def("stabilities", &stabilities, "solutions"_a, "graph"_a, "run"_a);
  module.def("solution_of", on_input(&solution_of), "problem"_a, "partition"_a);
  module.def("confidence", array_on_input(&confidence), "problem"_a, "partition"_a, "resolution"_a,
             "run"_a);
  module.def("robustness", array_on_input(&robustness), "problem"_a, "partition"_a, "resolution"_a,
             "run"_a);
  module.def("further_memberships", array_on_input(&further_memberships), "problem"_a,
             "partition"_a, "run"_a);
  module.def("nest_scales", on_input(&nest_scales), "problem"_a, "scales"_a, "anchor"_a,
             "max_size"_a, "run"_a, WithoutGil());
}

}  // namespace mocd::bindings
