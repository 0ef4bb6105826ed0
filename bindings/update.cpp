#include "mocd/update/update.hpp"

#include <pybind11/stl.h>

#include <algorithm>
#include <cstdint>
#include <utility>
#include <vector>

#include "bindings.hpp"

namespace mocd::bindings {
namespace {

using Level = std::pair<PackedLabels<Node>, double>;

GraphChange make_change(const Numbers& sources, const Numbers& touched, const Numbers& weakened,
                        double growth) {
  return {listed(sources), listed(touched), listed(weakened), growth};
}

Solution updated_partition(const InputProblem& problem, Level old, const GraphChange& change,
                           const Limits& limits, const RunOptions& run) {
  return update_partition(problem, {std::move(old.first), old.second}, change, limits, run);
}

std::vector<Solution> updated_levels(const InputProblem& problem, std::vector<Level> old,
                                     const GraphChange& change, Node max_size,
                                     const RunOptions& run) {
  std::vector<OldLevel> levels;
  levels.reserve(old.size());
  for (auto& [labels, resolution] : old) {
    levels.push_back({std::move(labels), resolution});
  }
  return update_levels(problem, levels, change, max_size, run);
}

Array<std::uint32_t> hashes(const InputProblem& problem, const Numbers& sources,
                            const RunOptions& run) {
  const std::vector<std::int64_t> keys = listed(sources);
  return to_array_without_gil([&] { return edge_hashes(problem, keys, run); });
}

/// A row for each old and new label that share nodes: the two, and the number of those nodes. The
/// old label of a new node is −1.
py::object shared_nodes(const PackedLabels<Node>& before, const PackedLabels<Node>& after,
                        const GraphChange& change) {
  Labels old_labels;
  Labels new_labels;
  before.unpack(old_labels);
  after.unpack(new_labels);
  const std::vector<std::int64_t>& sources = change.sources;
  const auto is_old_node = [&](std::int64_t source) {
    return source < static_cast<std::int64_t>(old_labels.size());
  };
  if (new_labels.size() !=
          (sources.empty() && !new_labels.empty() ? old_labels.size() : sources.size()) ||
      !std::all_of(sources.begin(), sources.end(), is_old_node)) {
    throw py::value_error("the change does not fit the partitions");
  }
  // Nearly all nodes of a community have the old label of its first, so only the others are sorted.
  std::vector<std::int64_t> rows(std::size_t{3} * count_of(new_labels));
  std::vector<std::pair<std::int64_t, std::int64_t>> others;
  for (std::size_t node = 0; node < new_labels.size(); ++node) {
    const std::int64_t source = sources.empty() ? static_cast<std::int64_t>(node) : sources[node];
    const std::int64_t old = source < 0 ? std::int64_t{-1} : old_labels[source];
    std::int64_t* const row = &rows[std::size_t{3} * new_labels[node]];
    if (row[2] == 0 || row[0] == old) {
      row[0] = old;
      row[1] = new_labels[node];
      ++row[2];
    } else {
      others.emplace_back(old, new_labels[node]);
    }
  }
  std::sort(others.begin(), others.end());
  for (auto first = others.begin(); first != others.end();) {
    const auto last = std::upper_bound(first, others.end(), *first);
    rows.insert(rows.end(), {first->first, first->second, last - first});
    first = last;
  }
  return to_array(std::move(rows)).attr("reshape")(-1, 3);
}

}  // namespace

void bind_update(py::module_& module) {
  using WithoutGil = py::call_guard<py::gil_scoped_release>;
  py::class_<GraphChange>(module, "GraphChange")
      .def(py::init(&make_change), py::arg("sources"), py::arg("touched"), py::arg("weakened"),
           py::arg("growth"));
  module.def("update_partition", &updated_partition, py::arg("problem"), py::arg("old"),
             py::arg("change"), py::arg("limits"), py::arg("run"), WithoutGil());
  module.def("update_levels", &updated_levels, py::arg("problem"), py::arg("old"),
             py::arg("change"), py::arg("max_size"), py::arg("run"), WithoutGil());
  module.def("edge_hashes", &hashes, py::arg("problem"), py::arg("sources"), py::arg("run"));
  module.def("shared_nodes", &shared_nodes, py::arg("before"), py::arg("after"), py::arg("change"));
}

}  // namespace mocd::bindings
