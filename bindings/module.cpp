#include "bindings.hpp"

namespace {

namespace py = pybind11;

/// Closes two ways in which Python could crash on any class: to make an object of one pass for
/// another by setting `__class__`, and to pickle it with protocol 0 or 1.
void seal_classes(const py::module_& module) {
  for (const auto [name, value] : module.attr("__dict__").cast<py::dict>()) {
    if (PyType_Check(value.ptr()) == 0 || PyExceptionClass_Check(value.ptr()) != 0) {
      continue;
    }
    if (!value.attr("__dict__").contains("__reduce__")) {
      value.attr("__reduce__") = py::cpp_function(
          [](const py::handle& /*self*/) {
            throw py::type_error("the core's objects do not pickle");
          },
          py::is_method(value));
    }
    reinterpret_cast<PyTypeObject*>(value.ptr())->tp_flags |= Py_TPFLAGS_IMMUTABLETYPE;
  }
}

}  // namespace

PYBIND11_MODULE(_core, module) {
  module.doc() = "The C++ core of mocd_plugin. Private: its names may change in any release.";
  mocd::bindings::bind_runtime(module);
  mocd::bindings::bind_run_options(module);
  mocd::bindings::bind_graph(module);
  mocd::bindings::bind_adjacency(module);
  mocd::bindings::bind_result(module);
  mocd::bindings::bind_objectives(module);
  mocd::bindings::bind_front(module);
  mocd::bindings::bind_tables(module);
  mocd::bindings::bind_algorithms(module);
  mocd::bindings::bind_update(module);
  seal_classes(module);
}
