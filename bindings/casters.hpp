#pragma once

// pybind11 hands raw memory to a function that is given an object whose `__init__` has not run, and
// a null pointer to a method that is called on None. These casters refuse both.

#include <pybind11/pybind11.h>

#include "mocd/csv/edge_table.hpp"
#include "mocd/published/cdrme.hpp"
#include "mocd/published/evolution.hpp"
#include "mocd/quality/models.hpp"
#include "mocd/search/hpmocd_memetic.hpp"
#include "mocd/update/update.hpp"

namespace mocd::bindings {

template <class Bound>
struct CheckedCaster : pybind11::detail::type_caster_base<Bound> {
  bool load(pybind11::handle source, bool convert) {
    const auto* const type = reinterpret_cast<PyTypeObject*>(pybind11::type::of<Bound>().ptr());
    auto* const instance = reinterpret_cast<pybind11::detail::instance*>(source.ptr());
    return Py_TYPE(source.ptr()) == type &&
           instance->get_value_and_holder().value_ptr() != nullptr &&
           pybind11::detail::type_caster_base<Bound>::load(source, convert);
  }
};

}  // namespace mocd::bindings

#define MOCD_CHECK_CASTS(Bound)                                                                    \
  template <>                                                                                      \
  struct pybind11::detail::type_caster<mocd::Bound> : mocd::bindings::CheckedCaster<mocd::Bound> { \
  }

// Every class of the module.
MOCD_CHECK_CASTS(Breeding);
MOCD_CHECK_CASTS(CdrmeSettings);
MOCD_CHECK_CASTS(GraphChange);
MOCD_CHECK_CASTS(Limits);
MOCD_CHECK_CASTS(EvolutionRules);
MOCD_CHECK_CASTS(Objectives);
MOCD_CHECK_CASTS(PackedLabels<mocd::Node>);
MOCD_CHECK_CASTS(InputProblem);
MOCD_CHECK_CASTS(PhaseLog);
MOCD_CHECK_CASTS(Tuning);
MOCD_CHECK_CASTS(Progress);
MOCD_CHECK_CASTS(Result);
MOCD_CHECK_CASTS(RunOptions);
MOCD_CHECK_CASTS(Solution);
MOCD_CHECK_CASTS(csv::TableLayout);
MOCD_CHECK_CASTS(SearchRequest);
