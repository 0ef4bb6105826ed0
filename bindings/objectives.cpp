#include <pybind11/stl.h>

#include <string>
#include <utility>
#include <vector>

#include "bindings.hpp"
#include "mocd/objectives/catalog.hpp"
#include "mocd/problem/arrangement.hpp"

namespace mocd::bindings {
namespace {

/// f1 and f2.
std::pair<double, double> terms(const Problem& problem, const PackedLabels<Node>& partition) {
  const Terms found = problem.terms(labels_for(problem, partition), problem.node_count());
  return {found.intra, found.inter};
}

/// Modularity's f2, whichever model the problem has.
double inter_by_strengths(const PosedProblem& problem, const PackedLabels<Node>& partition) {
  const NullModel& null = problem.by_strengths ? *problem.by_strengths : problem.null;
  return problem.share_of(null.total(labels_for(problem, partition).data(), problem.node_count()));
}

py::dict score(const Problem& graph, const PackedLabels<Node>& partition) {
  require_modularity(graph);
  Labels labels = labels_for(graph, partition);
  Buffer<Node> scratch;
  Tallies tallies;
  tally_communities(graph, labels, compact_labels(labels, scratch), tallies);
  py::dict values;
  for (const Objective& objective : all_objectives()) {
    values[objective.name] = objective.value(graph, tallies);
  }
  return values;
}

}  // namespace

void bind_objectives(py::module_& module) {
  py::dict maximised;
  for (const Objective& objective : all_objectives()) {
    maximised[objective.name] = objective.maximised;
  }
  module.attr("MAXIMISED") = maximised;
  module.def("score", on_posed(&score), py::arg("problem"), py::arg("partition"));
  module.def("terms", on_posed(&terms), py::arg("problem"), py::arg("partition"));
  module.def("inter_by_strengths", &inter_by_strengths, py::arg("problem"), py::arg("partition"));
  py::class_<Objectives>(module, "Objectives")
      .def(py::init<const std::vector<std::string>&>(), py::arg("names"));
}

}  // namespace mocd::bindings
