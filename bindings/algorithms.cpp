// The searches and the updates, with what a caller asks of them.

#include <string>

#include "bindings.hpp"
#include "mocd/graph/effort.hpp"
#include "mocd/published/papers.hpp"
#include "mocd/search/hpmocd_memetic.hpp"
#include "mocd/search/single_leiden.hpp"
#include "mocd/update/update.hpp"

namespace mocd::bindings {
namespace {

GraphChange make_change(const Numbers& sources, const Numbers& touched, const Numbers& weakened,
                        double growth) {
  return {listed(sources), listed(touched), listed(weakened), growth};
}

Array<std::uint32_t> hashes(const InputProblem& problem, const Numbers& sources,
                            const RunOptions& run) {
  const std::vector<std::int64_t> keys = listed(sources);
  return to_array_without_gil([&] { return edge_hashes(problem, keys, run); });
}

auto shared_rows(const Packed& before, const Packed& after, const GraphChange& change) {
  return to_table(shared_nodes(before, after, change), 3);
}

}  // namespace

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

  // Python cannot change a Problem or these options, so a search needs no GIL.
  const auto def_search = [&](const char* name, auto search, auto... options) {
    module.def(name, on_input(search), "problem"_a, options..., "run"_a, WithoutGil());
  };
  def_search("hpmocd_paper", &hpmocd_paper, "breeding"_a);
  def_search("hpmocd_memetic", &hpmocd_memetic, "breeding"_a, "request"_a);
  def_search("mogga", &mogga, "objectives"_a, "breeding"_a, "limits"_a);
  def_search("pcacd", &pcacd, "breeding"_a, "islands"_a, "local_search"_a);
  def_search("insga2", &insga2, "objectives"_a, "breeding"_a, "diversity"_a);
  def_search("evolve_by_rules", &evolve_by_rules, "objectives"_a, "breeding"_a, "rules"_a);
  def_search("evolve_memetic", &evolve_memetic, "objectives"_a, "breeding"_a, "rules"_a,
             "request"_a);
  def_search("has_structure", &has_structure);
  def_search("cdrme", &cdrme, "population"_a, "walks"_a, "threshold"_a);
  def_search("single_leiden", &single_leiden, "request"_a);
  def_search("leiden_levels", &leiden_levels, "request"_a, "max_levels"_a);

  module.def(
      "concurrent_tasks",
      [](std::uint64_t nodes, std::uint64_t edges) {
        return concurrent_tasks(Effort::of_visits(nodes, 2 * edges));
      },
      "nodes"_a, "edges"_a);

  py::class_<GraphChange>(module, "GraphChange")
      .def(py::init(&make_change), "sources"_a, "touched"_a, "weakened"_a, "growth"_a);
  module.def("update_partition", on_input(&update_partition), "problem"_a, "old"_a, "change"_a,
             "limits"_a, "run"_a, WithoutGil());
  module.def("update_levels", on_input(&update_levels), "problem"_a, "old"_a, "change"_a,
             "max_size"_a, "run"_a, WithoutGil());
  module.def("edge_hashes", &hashes, "problem"_a, "sources"_a, "run"_a);
  module.def("shared_nodes", &shared_rows, "before"_a, "after"_a, "change"_a);
}

}  // namespace mocd::bindings
