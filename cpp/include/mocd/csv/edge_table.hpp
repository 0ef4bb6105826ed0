#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "mocd/csv/name_table.hpp"
#include "mocd/parallel/scheduler.hpp"

namespace mocd::csv {

/// How a delimited edge list is laid out. The Python package works that out from its first rows.
struct TableLayout {
  char separator = ',';
  std::string comments;
  /// Whether a row that starts with one of `comments` is surely a comment. If not, one that looks
  /// just like an edge is an error, since names may start with # too.
  bool comments_are_sure = false;
  /// The last line above the edges. Up to it there are only titles and the header.
  std::size_t last_line_above = 0;
  /// The header's fields. Files that were joined repeat it further down.
  std::vector<std::string> header;
  std::size_t width = 2;
  std::size_t source = 0;
  std::size_t target = 1;
  std::optional<std::size_t> weight;
  /// Whether a row with neither end is passed over: it describes something else.
  bool sparse = false;
  /// The decimal mark, or empty to take it from the weights.
  std::string decimal;
  bool is_signed = false;
};

struct EdgeTable {
  NameTable names;
  std::vector<std::int64_t> ends;
  std::vector<double> weights;
  /// The number of rows that are not edges.
  std::size_t skipped_rows = 0;
};

/// Reads all edges. Throws `TableError` at the first row that does not fit.
EdgeTable read_edge_table(std::string_view text, const TableLayout& layout, Scheduler& scheduler);

/// Two numbers for each row that is an edge: its line, and its number of columns.
std::vector<std::int64_t> lines_and_widths(std::string_view text, const TableLayout& layout);

/// As `read_edge_table`, for a matrix, whose cells start at column `layout.target`; any column
/// before holds the row's name. `names` has one for each row, and `ends` are rows and columns from
/// 0. Zeros and empty cells are left out.
EdgeTable read_matrix_table(std::string_view text, const TableLayout& layout, Scheduler& scheduler);

}  // namespace mocd::csv
