#include "mocd/update/update.hpp"

#include "bindings.hpp"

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

void bind_update(py::module_& module) {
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
