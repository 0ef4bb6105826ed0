#include <exception>
#include <string>
#include <string_view>

#include "bindings.hpp"
#include "mocd/csv/edge_table.hpp"
#include "mocd/csv/row_reader.hpp"

namespace mocd::bindings {
namespace {

/// Decodes UTF-8 leniently, since a message may cut a value in the middle of a character.
py::str to_text(std::string_view bytes) {
  PyObject* const text =
      PyUnicode_DecodeUTF8(bytes.data(), static_cast<Py_ssize_t>(bytes.size()), "replace");
  if (text == nullptr) {
    throw py::error_already_set();
  }
  return py::reinterpret_steal<py::str>(text);
}

void raise_table_error(std::exception_ptr thrown) {
  try {
    std::rethrow_exception(std::move(thrown));
  } catch (const csv::TableError& error) {
    const py::object kind = py::module_::import("mocd_plugin._core").attr("TableError");
    py::set_error(kind, kind(to_text(error.what()), error.line, error.doubted));
  }
}

/// Each row as (line, fields, commented), until `count` of them hold something that is no comment.
/// It stops sooner where rows are very wide, and leaves out comments once it has very many.
/// The second result says whether more rows follow.
auto first_rows(const py::bytes& data, char separator, const std::string& comments,
                std::size_t count) {
  const std::size_t enough_cells = 500 * count;
  py::typing::List<std::tuple<std::size_t, std::vector<py::str>, bool>> rows;
  std::size_t cells = 0;
  std::size_t comment_cells = 0;
  csv::RowReader reader(std::string_view(data), separator, comments);
  while (count > 0 && cells <= enough_cells && reader.next()) {
    (reader.commented() ? comment_cells : cells) += reader.fields().size();
    if (reader.fields().empty() || (reader.commented() && comment_cells > enough_cells)) {
      continue;
    }
    const std::vector<py::str> fields = mapped(reader.fields(), to_text);
    rows.append(py::make_tuple(reader.line(), fields, reader.commented()));
    count -= reader.commented() ? 0 : 1;
  }
  return py::make_tuple(rows, reader.next());
}

auto lines_and_widths(const py::bytes& data, const csv::TableLayout& layout) {
  return to_table(csv::lines_and_widths(std::string_view(data), layout), 2);
}

/// The names, the ends, the weights and the number of skipped rows that `Read` finds.
template <auto Read>
auto read_table(const py::bytes& data, const csv::TableLayout& layout, unsigned threads) {
  Scheduler scheduler(threads, raise_pending_signal);
  csv::EdgeTable table = Read(std::string_view(data), layout, scheduler);
  const py::typing::Tuple<py::str, py::ellipsis> names(table.names.size());
  for (std::size_t number = 0; number < table.names.size(); ++number) {
    PyTuple_SET_ITEM(names.ptr(), static_cast<Py_ssize_t>(number),
                     to_text(table.names.name(number)).release().ptr());
  }
  return py::make_tuple(names, to_table(std::move(table.ends), 2),
                        to_array(std::move(table.weights)), table.skipped_rows);
}

}  // namespace

void bind_tables(py::module_& module) {
  const py::exception<csv::TableError> registered(module, "TableError", PyExc_ValueError);
  py::register_local_exception_translator(raise_table_error);
  py::class_<csv::TableLayout>(module, "TableLayout")
      .def(
          py::init<char, std::string, bool, std::size_t, std::vector<std::string>, std::size_t,
                   std::size_t, std::size_t, std::optional<std::size_t>, bool, std::string, bool>(),
          "separator"_a, "comments"_a, "comments_are_sure"_a = true, "last_line_above"_a = 0,
          "header"_a = std::vector<std::string>(), "width"_a = 2, "source"_a = 0, "target"_a = 1,
          "weight"_a = py::none(), "sparse"_a = false, "decimal"_a = "", "signed"_a = false);
  module.def("first_rows", &first_rows, "data"_a, "separator"_a, "comments"_a, "count"_a);
  module.def("read_edge_table", &read_table<csv::read_edge_table>, "data"_a, "layout"_a,
             "threads"_a);
  module.def("lines_and_widths", &lines_and_widths, "data"_a, "layout"_a);
  module.def("read_matrix_table", &read_table<csv::read_matrix_table>, "data"_a, "layout"_a,
             "threads"_a);
}

}  // namespace mocd::bindings
