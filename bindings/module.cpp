#include <exception>
#include <new>

#include "bindings.hpp"
#include "mocd/parallel/scheduler.hpp"
#include "mocd/simd/dispatch.hpp"

namespace mocd::bindings {
namespace {

/// What the process needs once, and what this build of the core can do.
void bind_runtime(py::module_& module) {
  make_fork_safe();
  // pybind11's own message would be "std::bad_alloc".
  py::register_local_exception_translator([](std::exception_ptr error) {
    try {
      std::rethrow_exception(std::move(error));
    } catch (const std::bad_alloc&) {
      py::set_error(PyExc_MemoryError, "the process ran out of memory for this graph");
    }
  });
  module.attr("MAX_THREADS") = kMaxThreads;
  module.attr("HAS_OPENMP") = has_openmp();
  module.attr("INSTRUCTION_SET") = simd::active_instruction_set().name;
  module.def("default_thread_count", &default_thread_count);
  module.def("supported_instruction_sets", [] {
    return mapped(simd::supported_instruction_sets(), [](const auto* set) { return set->name; });
  });
}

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
}  // namespace mocd::bindings

PYBIND11_MODULE(_core, module) {
  using namespace mocd::bindings;
  module.doc() = "The C++ core of mocd_plugin. Private: its names may change in any release.";
  bind_runtime(module);
  // A class comes before the functions that use it, so that their signatures have its Python name.
  bind_result(module);
  bind_run_options(module);
  bind_graph(module);
  bind_adjacency(module);
  bind_objectives(module);
  bind_measures(module);
  bind_tables(module);
  bind_algorithms(module);
  seal_classes(module);
}
