#include "mocd/quality/objectives.hpp"

#include <string>

#include "bindings.hpp"

namespace mocd::bindings {
namespace {

/// f1 and f2.
std::pair<double, double> terms(const Problem& problem, const Packed& partition) {
  const Terms found = problem.terms(labels_for(problem, partition), problem.node_count());
  return {found.intra, found.inter};
}

/// f2 alone, which needs no pass over the edges.
double inter(const Problem& problem, const Packed& partition) {
  return problem.inter(labels_for(problem, partition), problem.node_count());
}

py::typing::Dict<py::str, double> score(const Problem& graph, const Packed& partition) {
  require_modularity(graph);
  Labels labels = labels_for(graph, partition);
  Tallies tallies;
  tally_communities(graph, labels, compact_labels(labels), tallies);
  py::dict values;
  for (const Objective& objective : all_objectives()) {
    values[objective.name] = objective.value({graph, tallies});
  }
  return values;
}

/// The parts of a term: the number of each one's kind, and its columns of `CommunityTerm::rows`.
using Parts = std::vector<std::pair<unsigned, Array<double>>>;

CommunityTerm term_of(const Parts& parts) {
  CommunityTerm term;
  for (const auto& [kind, rows] : parts) {
    if (kind > 2 || rows.ndim() != 2 || rows.shape(1) < 2 ||
        rows.shape(0) != parts[0].second.shape(0)) {
      throw py::value_error("these are not the parts of a term");
    }
    term.parts.push_back(
        {static_cast<CommunityTerm::Kind>(kind), static_cast<std::size_t>(rows.shape(1)) - 1});
    term.width += rows.shape(1);
  }
  for (py::ssize_t node = 0; term && node < parts[0].second.shape(0); ++node) {
    for (const auto& [kind, rows] : parts) {
      term.rows.insert(term.rows.end(), rows.data(node), rows.data(node) + rows.shape(1));
    }
  }
  return term;
}

std::vector<double> term_values(const Parts& parts, const Packed& partition) {
  const Labels labels = partition.unpacked();
  return term_of(parts).values(labels, count_of(labels));
}

}  // namespace

void bind_objectives(py::module_& module) {
  py::dict maximised;
  for (const Objective& objective : all_objectives()) {
    maximised[objective.name] = objective.maximised;
  }
  module.attr("MAXIMISED") = maximised;
  module.def("score", on_input(&score), "problem"_a, "partition"_a);
  module.def("terms", on_input(&terms), "problem"_a, "partition"_a);
  module.def("inter", on_input(&inter), "problem"_a, "partition"_a);
  py::class_<Objectives>(module, "Objectives")
      .def(py::init([](const std::vector<std::string>& names, std::optional<Objectives::Own> own,
                       const Parts& parts, double resolution) {
             return Objectives(names, std::move(own).value_or(nullptr), term_of(parts), resolution);
           }),
           "names"_a, "own"_a = py::none(), "parts"_a = Parts(), "resolution"_a = 1.0);
  module.def("term_values", &term_values, "parts"_a, "partition"_a);
}

}  // namespace mocd::bindings
