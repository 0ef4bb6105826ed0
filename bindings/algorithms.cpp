
#include <string>

#include "bindings.hpp"
#include "mocd/graph/effort.hpp"
#include "mocd/published/papers.hpp"
#include "mocd/search/hpmocd_memetic.hpp"
#include "mocd/search/single_leiden.hpp"

namespace mocd::bindings {

void bind_algorithms(py::module_& module) {
  module.attr("MAX_POPULATION") = kMaxPopulation;
  module.attr("MAX_PARENTS") = kMaxParents;
  module.attr("MOGGA_COUNTS") = kDefaultCounts;

  py::class_<Limits>(module, "Limits")
      .def(py::init<Node, Node, Node, Node>(), "min_count"_a, "max_count"_a, "min_size"_a,
           "max_size"_a);

  py::class_<SearchRequest>(module, "SearchRequest")
      .def(py::init<std::optional<double>, Limits, std::vector<Packed>, std::vector<double>>(),
           "resolution"_a, "limits"_a, "initial"_a,
           "initial_resolutions"_a = std::vector<double>());

  py::class_<Breeding>(module, "Breeding")
      .def(py::init<std::size_t, std::size_t, double, double>(), "population"_a, "parents"_a,
           "crossover_rate"_a, "mutation_rate"_a);

  py::class_<EvolutionRules>(module, "EvolutionRules")
      .def(py::init<std::string, bool, bool, bool>(), "selection"_a, "one_gene"_a, "distinct"_a,
           "of_hpmocd"_a);

  py::class_<CdrmeSettings>(module, "CdrmeSettings")
      .def(py::init<std::size_t, unsigned, double>(), "population"_a, "walks"_a, "threshold"_a);

  // Python cannot change a Problem or these options, so a search needs no GIL.
  module.def("hpmocd_paper", on_input(&hpmocd_paper), "problem"_a, "breeding"_a, "run"_a,
             WithoutGil());
  module.def("hpmocd_memetic", on_input(&hpmocd_memetic), "problem"_a, "breeding"_a, "request"_a,
             "run"_a, WithoutGil());
  module.def(
      "concurrent_tasks",
      [](std::uint64_t nodes, std::uint64_t edges) {
        return concurrent_tasks(Effort::of_visits(nodes, 2 * edges));
      },
      "nodes"_a, "edges"_a);
  module.def("mogga", on_input(&mogga), "problem"_a, "objectives"_a, "breeding"_a, "limits"_a,
             "run"_a, WithoutGil());
  module.def("pcacd", on_input(&pcacd), "problem"_a, "breeding"_a, "islands"_a, "local_search"_a,
             "run"_a, WithoutGil());
  module.def("insga2", on_input(&insga2), "problem"_a, "objectives"_a, "breeding"_a, "diversity"_a,
             "run"_a, WithoutGil());
  module.def("evolve_by_rules", on_input(&evolve_by_rules), "problem"_a, "objectives"_a,
             "breeding"_a, "rules"_a, "run"_a, WithoutGil());
  module.def("evolve_memetic", on_input(&evolve_memetic), "problem"_a, "objectives"_a, "breeding"_a,
             "rules"_a, "request"_a, "run"_a, WithoutGil());
  module.def("has_structure", on_input(&has_structure), "problem"_a, "run"_a, WithoutGil());
  module.def("cdrme", on_input(&cdrme), "problem"_a, "settings"_a, "run"_a, WithoutGil());
  module.def("single_leiden", on_input(&single_leiden), "problem"_a, "request"_a, "run"_a,
             WithoutGil());
  module.def("leiden_levels", on_input(&leiden_levels), "problem"_a, "request"_a, "max_levels"_a,
             "run"_a, WithoutGil());
}

}  // namespace mocd::bindings
