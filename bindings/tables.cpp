#include <pybind11/stl.h>

#include <map>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "bindings.hpp"
#include "mocd/csv/edge_table.hpp"
#include "mocd/csv/row_reader.hpp"

namespace mocd::bindings {
namespace {

/// A message may cut a value in the middle of a character.
py::str to_text(std::string_view bytes) {
  PyObject* const text =
      PyUnicode_DecodeUTF8(bytes.data(), static_cast<Py_ssize_t>(bytes.size()), "replace");
  if (text == nullptr) {
    throw py::error_already_set();
  }
  return py::reinterpret_steal<py::str>(text);
}

/// Runs `read`, and raises its `TableError` in Python.
template <class Read>
auto raising_table_errors(const Read& read) {
  try {
    return read();
  } catch (const csv::TableError& error) {
    const py::object kind = py::module_::import("mocd_plugin._core").attr("TableError");
    py::set_error(kind, kind(to_text(error.what()), error.line, error.doubted));
    throw py::error_already_set();
  }
}

/// Each row as (line, fields, commented), until `count` of them hold something that is no comment.
/// It stops sooner where rows are very wide, and leaves out comments once it has very many.
/// The second result says whether more rows follow.
py::tuple first_rows(const py::bytes& data, char separator, const std::string& comments,
                     std::size_t count) {
  const std::size_t enough_cells = 500 * count;
  return raising_table_errors([&] {
    py::list rows;
    std::size_t cells = 0;
    std::size_t comment_cells = 0;
    csv::RowReader reader(std::string_view(data), separator, comments);
    while (count > 0 && cells <= enough_cells && reader.next()) {
      (reader.commented() ? comment_cells : cells) += reader.fields().size();
      if (reader.fields().empty() || (reader.commented() && comment_cells > enough_cells)) {
        continue;
      }
      py::list fields;
      for (const std::string_view field : reader.fields()) {
        fields.append(to_text(field));
      }
      rows.append(py::make_tuple(reader.line(), fields, reader.commented()));
      count -= reader.commented() ? 0 : 1;
    }
    return py::make_tuple(rows, reader.next());
  });
}

/// How many rows have each number of columns. Comments and empty rows do not count.
std::map<std::size_t, std::size_t> row_widths(const py::bytes& data, char separator,
                                              const std::string& comments) {
  return raising_table_errors([&] {
    std::map<std::size_t, std::size_t> widths;
    for (csv::RowReader reader(std::string_view(data), separator, comments); reader.next();) {
      if (!reader.commented() && !reader.fields().empty()) {
        ++widths[reader.fields().size()];
      }
    }
    return widths;
  });
}

csv::TableLayout make_layout(char separator, std::string comments, bool comments_are_sure,
                             std::size_t last_line_above, std::vector<std::string> header,
                             std::size_t width, std::size_t source, std::size_t target,
                             std::optional<std::size_t> weight, bool sparse,
                             const std::string& decimal, bool is_signed) {
  return {separator,
          std::move(comments),
          comments_are_sure,
          last_line_above,
          std::move(header),
          width,
          source,
          target,
          weight,
          sparse,
          decimal[0],
          is_signed};
}

py::tuple read_edge_table(const py::bytes& data, const csv::TableLayout& layout, unsigned threads) {
  Scheduler scheduler(threads, raise_pending_signal);
  csv::EdgeTable table = raising_table_errors(
      [&] { return csv::read_edge_table(std::string_view(data), layout, scheduler); });
  const py::tuple names(table.names.size());
  for (std::size_t number = 0; number < table.names.size(); ++number) {
    PyTuple_SET_ITEM(names.ptr(), static_cast<Py_ssize_t>(number),
                     to_text(table.names.name(number)).release().ptr());
  }
  const py::object weights =
      layout.weight ? py::object(to_array(std::move(table.weights))) : py::none();
  return py::make_tuple(names, to_array(std::move(table.ends)).attr("reshape")(-1, 2), weights,
                        table.skipped_rows);
}

py::tuple read_matrix_table(const py::bytes& data, const csv::TableLayout& layout) {
  Scheduler scheduler(1, raise_pending_signal);
  csv::MatrixTable table = raising_table_errors(
      [&] { return csv::read_matrix_table(std::string_view(data), layout, scheduler); });
  py::list names;
  for (const std::string& name : table.row_names) {
    names.append(to_text(name));
  }
  return py::make_tuple(names, to_array(std::move(table.ends)).attr("reshape")(-1, 2),
                        to_array(std::move(table.weights)));
}

}  // namespace

void bind_tables(py::module_& module) {
  const py::exception<csv::TableError> registered(module, "TableError", PyExc_ValueError);
  py::class_<csv::TableLayout>(module, "TableLayout")
      .def(py::init(&make_layout), py::arg("separator"), py::arg("comments"),
           py::arg("comments_are_sure") = true, py::arg("last_line_above") = 0,
           py::arg("header") = std::vector<std::string>(), py::arg("width") = 2,
           py::arg("source") = 0, py::arg("target") = 1, py::arg("weight") = py::none(),
           py::arg("sparse") = false, py::arg("decimal") = "", py::arg("signed") = false);
  module.def("first_rows", &first_rows, py::arg("data"), py::arg("separator"), py::arg("comments"),
             py::arg("count"));
  module.def("row_widths", &row_widths, py::arg("data"), py::arg("separator"), py::arg("comments"));
  module.def("read_edge_table", &read_edge_table, py::arg("data"), py::arg("layout"),
             py::arg("threads"));
  module.def("line_of_edge", &csv::line_of_edge, py::arg("data"), py::arg("layout"),
             py::arg("edge"));
  module.def("read_matrix_table", &read_matrix_table, py::arg("data"), py::arg("layout"));
}

}  // namespace mocd::bindings
