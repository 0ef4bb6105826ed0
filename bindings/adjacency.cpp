// Turns nested mappings, {node: {neighbour: attributes}}, into edge arrays. In Python this walk
// would take longer than the search.

#include <cmath>

#include "bindings.hpp"

namespace mocd::bindings {
namespace {

/// Calls `visit(key, value)` for each item. That may run Python code that edits the mapping, so it
/// gets references of its own.
template <class Visit>
void for_each_item(const py::handle& mapping, const Visit& visit) {
  if (PyDict_CheckExact(mapping.ptr()) == 0) {
    for (const py::handle item : mapping.attr("items")()) {
      const auto pair = item.cast<std::pair<py::object, py::object>>();
      visit(pair.first, pair.second);
    }
    return;
  }
  PyObject* key = nullptr;
  PyObject* value = nullptr;
  // The objects lie scattered in memory. Asking for all of them first overlaps the waits.
  for (Py_ssize_t at = 0; PyDict_Next(mapping.ptr(), &at, &key, &value) != 0;) {
    prefetch(key);
    prefetch(value);
  }
  for (Py_ssize_t at = 0; PyDict_Next(mapping.ptr(), &at, &key, &value) != 0;) {
    visit(py::reinterpret_borrow<py::object>(key), py::reinterpret_borrow<py::object>(value));
  }
}

/// The value of a plain int that fits, or -1.
std::int64_t plain_integer(const py::handle& object) {
  int overflow = 0;
  return PyLong_CheckExact(object.ptr()) != 0
             ? PyLong_AsLongLongAndOverflow(object.ptr(), &overflow)
             : -1;
}

/// Finds a node's position. It needs no hashing when the nodes are small integers.
class NodeIndex {
 public:
  explicit NodeIndex(const py::tuple& nodes) : by_value_(2 * nodes.size(), -1) {
    std::int64_t position = 0;
    for (const py::handle node : nodes) {
      by_hash_[node] = position;
      if (const auto value = static_cast<std::size_t>(plain_integer(node));
          value < by_value_.size()) {
        by_value_[value] = position;
      }
      ++position;
    }
  }

  std::int64_t operator()(const py::handle& node) const {
    const auto value = static_cast<std::size_t>(plain_integer(node));
    if (value < by_value_.size() && by_value_[value] >= 0) {
      return by_value_[value];
    }
    return plain_integer(py::object(by_hash_[node]));
  }

 private:
  std::vector<std::int64_t> by_value_;
  py::dict by_hash_;
};

/// The value of the attribute, or a null object.
py::object find_attribute(const py::handle& attributes, const py::handle& name) {
  if (PyDict_CheckExact(attributes.ptr()) == 0) {
    return attributes.contains(name) ? py::object(attributes[name]) : py::object();
  }
  if (PyDict_GET_SIZE(attributes.ptr()) == 0) {
    return {};
  }
  PyObject* const value = PyDict_GetItemWithError(attributes.ptr(), name.ptr());
  if (value == nullptr && PyErr_Occurred() != nullptr) {
    throw py::error_already_set();
  }
  return py::reinterpret_borrow<py::object>(value);
}

/// A plain float or int that is a valid weight; anything else gives a negative number.
double plain_weight(const py::handle& value) {
  if (PyFloat_Check(value.ptr()) == 0) {
    return static_cast<double>(plain_integer(value));
  }
  const double weight = PyFloat_AS_DOUBLE(value.ptr());
  return std::isfinite(weight) ? weight : -1;
}

/// Finds the name of an attribute that holds signs.
struct SignFinder {
  py::tuple names = py::make_tuple("sign", "Sign");
  py::object found = py::none();

  /// Looks among an edge's attributes, of which `known` are already known to be something else.
  void look_among(const py::object& attributes, std::size_t known) {
    if (!found.is_none() || py::len(attributes) <= known) {
      return;
    }
    for (const py::handle name : names) {
      if (find_attribute(attributes, name)) {
        found = py::reinterpret_borrow<py::object>(name);
      }
    }
  }
};

/// Returns the ends, the weights or None, and the name of an attribute of signs or None. That is
/// looked for only where weights are read.
auto read_adjacency(const py::tuple& nodes, const py::object& adjacency, bool directed,
                    bool multigraph, const py::object& weight_name,
                    const py::function& convert_weight) {
  const NodeIndex index_of(nodes);
  std::vector<std::int64_t> ends;
  std::vector<double> weights;
  SignFinder signs;
  for_each_item(adjacency, [&](const py::object& node, const py::object& neighbours) {
    raise_pending_signal();
    const std::int64_t from = index_of(node);
    for_each_item(neighbours, [&](const py::object& neighbour, const py::object& data) {
      const std::int64_t to = index_of(neighbour);
      if (!directed && to < from) {
        return;
      }
      const auto add_edge = [&](const py::object& /*key*/, const py::object& attributes) {
        py::object value;
        if (!weight_name.is_none()) {
          value = find_attribute(attributes, weight_name);
          signs.look_among(attributes, value ? 1 : 0);
        }
        if (value) {
          const double plain = plain_weight(value);
          weights.resize(ends.size() / 2, 1);
          weights.push_back(plain >= 0 ? plain
                                       : convert_weight(node, neighbour, value).cast<double>());
        }
        ends.push_back(from);
        ends.push_back(to);
      };
      if (multigraph) {
        for_each_item(data, add_edge);
      } else {
        add_edge(neighbour, data);
      }
    });
  });
  Weights weight_array;
  if (!weights.empty()) {
    weights.resize(ends.size() / 2, 1);
    weight_array = to_array(std::move(weights));
  }
  return py::make_tuple(to_table(std::move(ends), 2), weight_array, signs.found);
}

}  // namespace

void bind_adjacency(py::module_& module) {
  module.def("read_adjacency", &read_adjacency, "nodes"_a, "adjacency"_a, "directed"_a,
             "multigraph"_a, "weight_name"_a, "convert_weight"_a);
}

}  // namespace mocd::bindings
