#include <pybind11/stl.h>

#include <exception>
#include <new>
#include <string>
#include <utility>
#include <vector>

#include "bindings.hpp"
#include "mocd/parallel/scheduler.hpp"
#include "mocd/simd/dispatch.hpp"

namespace mocd::bindings {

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
    std::vector<std::string> names;
    for (const simd::InstructionSet* set : simd::supported_instruction_sets()) {
      names.emplace_back(set->name);
    }
    return names;
  });
}

}  // namespace mocd::bindings
