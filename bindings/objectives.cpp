#include "mocd/quality/objectives.hpp"

#include <pybind11/functional.h>
#include <pybind11/stl.h>

#include <algorithm>
#include <cmath>
#include <string>
#include <utility>
#include <vector>

#include "bindings.hpp"
#include "mocd/leiden/arrangement.hpp"
#include "mocd/published/selection/niching.hpp"

namespace mocd::bindings {
namespace {

/// f1 and f2.
std::pair<double, double> terms(const Problem& problem, const PackedLabels<Node>& partition) {
  const Terms found = problem.terms(labels_for(problem, partition), problem.node_count());
  return {found.intra, found.inter};
}

/// f2 alone, which needs no pass over the edges.
double inter(const Problem& problem, const PackedLabels<Node>& partition) {
  const Labels labels = labels_for(problem, partition);
  return problem.share_of(problem.null.total(labels.data(), problem.node_count()));
}

py::dict score(const Problem& graph, const PackedLabels<Node>& partition) {
  require_modularity(graph);
  Labels labels = labels_for(graph, partition);
  Buffer<Node> scratch;
  Tallies tallies;
  tally_communities(graph, labels, compact_labels(labels, scratch), tallies);
  py::dict values;
  for (const Objective& objective : all_objectives()) {
    values[objective.name] = objective.value({graph, tallies});
  }
  return values;
}

/// For comparing NSGA-III with another's: the directions; the direction and the distance of each
/// point, which are to come first front first; and the survivors.
py::tuple niches(const std::vector<std::vector<double>>& rows, std::size_t count,
                 std::uint64_t seed) {
  const auto is_point = [&](const std::vector<double>& row) {
    return row.size() == rows[0].size() && row.size() - 1 < Point::kMostObjectives &&
           std::all_of(row.begin(), row.end(), [](double value) { return std::isfinite(value); });
  };
  if (count > rows.size() || count == 0 || !std::all_of(rows.begin(), rows.end(), is_point)) {
    throw py::value_error("these are not so many points of one size");
  }
  std::vector<Point> points(rows.size());
  for (std::size_t index = 0; index < rows.size(); ++index) {
    for (const double value : rows[index]) {
      points[index].push_back(value);
    }
  }
  const std::vector<Point> directions = reference_directions(rows[0].size(), count);
  py::list lattice;
  py::list found;
  py::list survivors;
  for (const Point& direction : directions) {
    lattice.append(std::vector(direction.begin(), direction.end()));
  }
  for (const Niche niche : find_niches(points, sort_into_fronts(points)[0].size(), directions)) {
    found.append(std::pair(niche.direction, niche.distance));
  }
  Random random(seed);
  for (const Standing& standing : select_by_niches(points, count, directions, random)) {
    survivors.append(standing.index);
  }
  return py::make_tuple(lattice, found, survivors);
}

}  // namespace

void bind_objectives(py::module_& module) {
  py::dict maximised;
  for (const Objective& objective : all_objectives()) {
    maximised[objective.name] = objective.maximised;
  }
  module.attr("MAXIMISED") = maximised;
  module.def("score", on_input(&score), py::arg("problem"), py::arg("partition"));
  module.def("terms", on_input(&terms), py::arg("problem"), py::arg("partition"));
  module.def("inter", on_input(&inter), py::arg("problem"), py::arg("partition"));
  py::class_<Objectives>(module, "Objectives")
      .def(py::init<const std::vector<std::string>&, Objectives::Own>(), py::arg("names"),
           py::arg("own") = py::none());
  module.def("niches", &niches, py::arg("points"), py::arg("count"), py::arg("seed"));
}

}  // namespace mocd::bindings
