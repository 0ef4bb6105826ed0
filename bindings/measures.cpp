
#include <algorithm>
#include <cmath>

#include "bindings.hpp"
#include "mocd/graph/members.hpp"
#include "mocd/measures/of_front.hpp"
#include "mocd/measures/of_partition.hpp"

namespace mocd::bindings {
namespace {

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

void bind_measures(py::module_& module) {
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
