#include <pybind11/stl.h>

#include <algorithm>
#include <cmath>
#include <utility>
#include <vector>

#include "bindings.hpp"
#include "mocd/graph/members.hpp"
#include "mocd/measures/confidence.hpp"
#include "mocd/measures/cover.hpp"
#include "mocd/measures/hierarchy.hpp"
#include "mocd/measures/robustness.hpp"
#include "mocd/measures/stability.hpp"

namespace mocd::bindings {
namespace {

Solution make_solution(const PackedLabels<Node>& partition, std::pair<double, double> terms,
                       double resolution) {
  if (!std::isfinite(terms.first) || !std::isfinite(terms.second)) {
    throw py::value_error("objectives must be finite");
  }
  Labels labels;
  partition.unpack(labels);
  const Node count = count_of(labels);
  return {partition, count, {terms.first, terms.second}, {}, {}, {1, resolution}};
}

/// Without a graph, all nodes weigh alike.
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
  std::vector<std::pair<double, double>> found;
  found.reserve(solutions.size());
  for (const Solution& solution : solutions) {
    found.emplace_back(solution.stability.value, solution.stability.resolution);
  }
  return found;
}

/// Scores the partition as it is, even if a community is not connected.
Solution solution_of(const Problem& graph, const PackedLabels<Node>& partition) {
  Scheduler scheduler(1);
  return solution_of_connected(graph, labels_for(graph, partition), scheduler);
}

Array<double> confidences(const Problem& graph, const PackedLabels<Node>& partition,
                          double resolution, const RunOptions& options) {
  return to_array_without_gil([&] { return confidence(graph, partition, resolution, options); });
}

Array<double> robustnesses(const Problem& graph, const PackedLabels<Node>& partition,
                           double resolution, const RunOptions& options) {
  return to_array_without_gil([&] { return robustness(graph, partition, resolution, options); });
}

/// A node and a label by turns.
Array<Node> memberships(const Problem& graph, const PackedLabels<Node>& partition,
                        const RunOptions& options) {
  return to_array_without_gil([&] {
    std::vector<Node> pairs;
    for (const auto [node, label] : further_memberships(graph, partition, options)) {
      pairs.insert(pairs.end(), {node, label});
    }
    return pairs;
  });
}

}  // namespace

void bind_front(py::module_& module) {
  py::class_<Solution>(module, "Solution")
      .def(py::init(&make_solution), py::arg("labels"), py::arg("terms"), py::arg("resolution"))
      .def_readonly("labels", &Solution::labels)
      .def_readonly("community_count", &Solution::community_count)
      .def_property_readonly(
          "terms", [](const Solution& one) { return std::pair(one.terms.intra, one.terms.inter); })
      .def_property_readonly(
          "costs",
          [](const Solution& one) { return std::vector(one.costs.begin(), one.costs.end()); })
      .def_property_readonly("description",
                             [](const Solution& solution) {
                               return std::pair(solution.description.length,
                                                solution.description.label_cost);
                             })
      .def_property_readonly("stability", [](const Solution& solution) {
        return std::pair(solution.stability.value, solution.stability.resolution);
      });

  module.def("stabilities", &stabilities, py::arg("solutions"), py::arg("graph"), py::arg("run"));
  module.def("solution_of", on_input(&solution_of), py::arg("problem"), py::arg("partition"));
  module.def("confidence", on_input(&confidences), py::arg("problem"), py::arg("partition"),
             py::arg("resolution"), py::arg("run"));
  module.def("robustness", on_input(&robustnesses), py::arg("problem"), py::arg("partition"),
             py::arg("resolution"), py::arg("run"));
  module.def("further_memberships", on_input(&memberships), py::arg("problem"),
             py::arg("partition"), py::arg("run"));
  module.def("nest_scales", on_input(&nest_scales), py::arg("problem"), py::arg("scales"),
             py::arg("anchor"), py::arg("max_size"), py::arg("run"),
             py::call_guard<py::gil_scoped_release>());
}

}  // namespace mocd::bindings
