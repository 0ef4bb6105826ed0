#pragma once

#include <pybind11/functional.h>
#include <pybind11/numpy.h>
#include <pybind11/pybind11.h>
#include <pybind11/stl.h>
#include <pybind11/typing.h>

#include <cstdint>
#include <functional>
#include <memory>
#include <optional>
#include <utility>
#include <vector>

#include "casters.hpp"

namespace mocd::bindings {

namespace py = pybind11;
using namespace pybind11::literals;

using WithoutGil = py::call_guard<py::gil_scoped_release>;
using Packed = PackedLabels<Node>;

template <class Item>
using Array = py::array_t<Item, py::array::c_style>;

template <class Signature>
using Callback = std::optional<std::function<Signature>>;

using Integers = Array<std::int64_t>;
using Numbers = std::optional<Integers>;
using Weights = std::optional<Array<double>>;

inline std::vector<std::int64_t> listed(const Numbers& numbers) {
  return numbers ? std::vector(numbers->data(), numbers->data() + numbers->size())
                 : std::vector<std::int64_t>();
}

/// Hands a vector's memory to numpy.
template <class Item>
Array<Item> to_array(std::vector<Item> items) {
  auto owned = std::make_unique<std::vector<Item>>(std::move(items));
  const py::capsule owner(owned.get(),
                          [](void* vector) { delete static_cast<std::vector<Item>*>(vector); });
  const std::vector<Item>* const vector = owned.release();
  return Array<Item>(static_cast<py::ssize_t>(vector->size()), vector->data(), owner);
}

/// Hands a vector's memory to numpy, as a table with this many columns.
template <class Item>
Array<Item> to_table(std::vector<Item> items, int columns) {
  return to_array(std::move(items)).attr("reshape")(-1, columns);
}

/// The vector that `make` returns, which runs without the GIL.
template <class Make>
auto to_array_without_gil(const Make& make) {
  return to_array([&] {
    const py::gil_scoped_release released;
    return make();
  }());
}

/// Wraps a function that takes any `Problem` for Python, which knows only `InputProblem`.
template <class Returned, class... Rest>
auto on_input(Returned (*function)(const Problem&, Rest...)) {
  return
      [function](const InputProblem& problem, Rest... rest) { return function(problem, rest...); };
}

/// The same for a function whose vector becomes an array. It runs without the GIL.
template <class Item, class... Rest>
auto array_on_input(std::vector<Item> (*function)(const Problem&, Rest...)) {
  return [function](const InputProblem& problem, Rest... rest) {
    return to_array_without_gil([&] { return function(problem, rest...); });
  };
}

/// Raises KeyboardInterrupt after Ctrl-C. It takes the GIL if the caller has not.
inline void raise_pending_signal() {
  const py::gil_scoped_acquire gil;
  if (PyErr_CheckSignals() != 0) {
    throw py::error_already_set();
  }
}

void bind_adjacency(py::module_& module);
void bind_algorithms(py::module_& module);
void bind_measures(py::module_& module);
void bind_graph(py::module_& module);
void bind_objectives(py::module_& module);
void bind_run_options(py::module_& module);
void bind_result(py::module_& module);
void bind_tables(py::module_& module);

}  // namespace mocd::bindings
