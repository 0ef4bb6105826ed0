#pragma once

// pybind11 hands raw memory to a function that is given an object whose `__init__` has not run, and
// a null pointer to a method that is called on None. These casters refuse both.

#include <pybind11/pybind11.h>

#include <type_traits>

#include "mocd/csv/edge_table.hpp"
#include "mocd/published/papers.hpp"
#include "mocd/quality/models.hpp"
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

template <class Type, class... Others>
inline constexpr bool kIsAmong = (std::is_same_v<Type, Others> || ...);

/// Whether a type is one of the module's classes. Each of them must be listed here.
template <class Type>
inline constexpr bool kIsBound =
    kIsAmong<Type, Breeding, EvolutionRules, GraphChange, InputProblem, Limits, Objectives,
             PackedLabels<Node>, PhaseLog, Progress, Result, RunOptions, SearchRequest, Solution,
             csv::TableLayout, Tuning>;

}  // namespace mocd::bindings

template <class Bound>
struct pybind11::detail::type_caster<Bound, std::enable_if_t<mocd::bindings::kIsBound<Bound>>>
    : mocd::bindings::CheckedCaster<Bound> {};
