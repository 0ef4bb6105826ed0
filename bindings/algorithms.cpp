#include <pybind11/stl.h>

#include <optional>
#include <string>
#include <vector>

#include "bindings.hpp"
#include "mocd/graph/effort.hpp"
#include "mocd/published/cdrme.hpp"
#include "mocd/published/evolution.hpp"
#include "mocd/published/hpmocd_paper.hpp"
#include "mocd/published/insga2.hpp"
#include "mocd/published/mogga.hpp"
#include "mocd/published/pcacd.hpp"
#include "mocd/search/hpmocd_memetic.hpp"
#include "mocd/search/single_leiden.hpp"

namespace mocd::bindings {

void bind_algorithms(py::module_& module) {
  module.attr("MAX_POPULATION") = kMaxPopulation;
  module.attr("MAX_PARENTS") = kMaxParents;
  module.attr("MOGGA_COUNTS") = kDefaultCounts;

  py::class_<Limits>(module, "Limits")
      .def(py::init<Node, Node, Node, Node>(), py::arg("min_count"), py::arg("max_count"),
           py::arg("min_size"), py::arg("max_size"));

  py::class_<SearchRequest>(module, "SearchRequest")
      .def(py::init<std::optional<double>, Limits, std::vector<PackedLabels<Node>>,
                    std::vector<double>>(),
           py::arg("resolution"), py::arg("limits"), py::arg("initial"),
           py::arg("initial_resolutions") = std::vector<double>());

  py::class_<Breeding>(module, "Breeding")
      .def(py::init<std::size_t, std::size_t, double, double>(), py::arg("population"),
           py::arg("parents"), py::arg("crossover_rate"), py::arg("mutation_rate"));

  py::class_<EvolutionRules>(module, "EvolutionRules")
      .def(py::init<std::string, bool, bool, bool>(), py::arg("selection"), py::arg("one_gene"),
           py::arg("distinct"), py::arg("of_hpmocd"));

  py::class_<CdrmeSettings>(module, "CdrmeSettings")
      .def(py::init<std::size_t, unsigned, double>(), py::arg("population"), py::arg("walks"),
           py::arg("threshold"));

  // Python cannot change a Problem or these options, so a search needs no GIL.
  using WithoutGil = py::call_guard<py::gil_scoped_release>;
  module.def("hpmocd_paper", on_input(&hpmocd_paper), py::arg("problem"), py::arg("breeding"),
             py::arg("run"), WithoutGil());
  module.def("hpmocd_memetic", on_input(&hpmocd_memetic), py::arg("problem"), py::arg("breeding"),
             py::arg("request"), py::arg("run"), WithoutGil());
  module.def(
      "concurrent_tasks",
      [](std::uint64_t nodes, std::uint64_t edges) {
        return concurrent_tasks(Effort::of_visits(nodes, 2 * edges));
      },
      py::arg("nodes"), py::arg("edges"));
  module.def("mogga", on_input(&mogga), py::arg("problem"), py::arg("objectives"),
             py::arg("breeding"), py::arg("limits"), py::arg("run"), WithoutGil());
  module.def("pcacd", on_input(&pcacd), py::arg("problem"), py::arg("breeding"), py::arg("islands"),
             py::arg("local_search"), py::arg("run"), WithoutGil());
  module.def("insga2", on_input(&insga2), py::arg("problem"), py::arg("objectives"),
             py::arg("breeding"), py::arg("diversity"), py::arg("run"), WithoutGil());
  module.def("evolve_by_rules", on_input(&evolve_by_rules), py::arg("problem"),
             py::arg("objectives"), py::arg("breeding"), py::arg("rules"), py::arg("run"),
             WithoutGil());
  module.def("cdrme", on_input(&cdrme), py::arg("problem"), py::arg("settings"), py::arg("run"),
             WithoutGil());
  module.def("single_leiden", on_input(&single_leiden), py::arg("problem"), py::arg("request"),
             py::arg("run"), WithoutGil());
  module.def("leiden_levels", on_input(&leiden_levels), py::arg("problem"), py::arg("request"),
             py::arg("max_levels"), py::arg("run"), WithoutGil());
}

}  // namespace mocd::bindings
