#include "mocd/csv/edge_table.hpp"

#include <algorithm>

#include "mocd/csv/row_reader.hpp"
#include "mocd/csv/weight_parser.hpp"

namespace mocd::csv {
namespace {

using Fields = std::vector<std::string_view>;

/// Whether a commented row could be an edge. A remark has a space after its mark, or another number
/// of columns than an edge.
bool looks_like_an_edge(const Fields& fields, const TableLayout& layout) {
  const std::string_view first = fields.front();
  return fields.size() == layout.width && first.size() > 1 && first[1] != ' ' &&
         first[1] != first[0];
}

bool is_edge(const RowReader& rows, const TableLayout& layout, std::size_t last_line_above) {
  const Fields& fields = rows.fields();
  if (fields.empty() || rows.line() <= last_line_above ||
      std::equal(fields.begin(), fields.end(), layout.header.begin(), layout.header.end())) {
    return false;
  }
  if (rows.commented() && !layout.comments_are_sure && looks_like_an_edge(fields, layout)) {
    throw TableError(
        "this may be a comment, or an edge of a node named '" + std::string(fields.front()) + "'",
        rows.line(), "comments");
  }
  return !rows.commented() &&
         !(layout.sparse && rows.cell(layout.source).empty() && rows.cell(layout.target).empty());
}

void check_width(const RowReader& rows, const TableLayout& layout) {
  const Fields& fields = rows.fields();
  if (rows.badly_quoted()) {
    throw TableError("a quote does not close at the end of its field", rows.line());
  }
  if (fields.size() > layout.width) {
    throw TableError("this row has " + std::to_string(fields.size()) + " columns, not " +
                         std::to_string(layout.width),
                     rows.line(), "separator");
  }
}

/// The rows of one stretch of the text. Names get their numbers later, in the file's order.
struct Part {
  static constexpr std::uint32_t kText = 0xffffffff;

  explicit Part(const TableLayout& layout)
      : parser(layout.decimal[0], layout.separator == ';', layout.is_signed) {}

  /// For each end of an edge, its plain number, or `kText` for the next of `texts`.
  std::vector<std::uint32_t> ends;
  NameTable texts;
  std::vector<double> weights;
  WeightParser parser;
  std::size_t skipped_rows = 0;
};

/// Reads one stretch. Lines count from the start of `stretch`, so errors are right only for the
/// first one.
Part read_part(std::string_view stretch, std::string_view whole, const TableLayout& layout,
               Scheduler& scheduler) {
  constexpr std::size_t kRowsBetweenChecks = 1U << 16;
  const std::size_t last_line_above = stretch.data() == whole.data() ? layout.last_line_above : 0;
  Part part(layout);
  for (RowReader rows(stretch, layout.separator, layout.comments); rows.next();) {
    if (rows.line() % kRowsBetweenChecks == 0) {
      scheduler.checkpoint();
    }
    if (!is_edge(rows, layout, last_line_above)) {
      ++part.skipped_rows;
      continue;
    }
    check_width(rows, layout);
    for (const std::string_view name : {rows.cell(layout.source), rows.cell(layout.target)}) {
      if (name.empty()) {
        throw TableError("an edge needs two nodes, and this row lacks one", rows.line());
      }
      // The file's size bounds the table that plain numbers index.
      part.ends.push_back(NameTable::plain_number(name, whole.size()).value_or(Part::kText));
      if (part.ends.back() == Part::kText) {
        part.texts.add(name);
      }
    }
    if (layout.weight) {
      part.weights.push_back(part.parser.parse(rows.cell(*layout.weight), rows.line()));
    }
  }
  return part;
}

/// Cuts the text at line ends, for many threads. The first stretch holds all above the edges.
std::vector<std::string_view> stretches_of(std::string_view text, const TableLayout& layout) {
  constexpr std::size_t kStretch = 1U << 20;
  const std::string_view start = text.substr(0, kStretch);
  if (layout.last_line_above >=
      static_cast<std::size_t>(std::count(start.begin(), start.end(), '\n'))) {
    return {text};
  }
  std::vector<std::string_view> stretches;
  for (std::string_view rest = text; !rest.empty(); rest.remove_prefix(stretches.back().size())) {
    stretches.push_back(rest.substr(0, std::min(rest.find('\n', kStretch), rest.size() - 1) + 1));
  }
  return stretches;
}

void append(const Part& part, EdgeTable& table) {
  constexpr std::size_t kAhead = 16;
  std::size_t next_text = 0;
  for (std::size_t end = 0; end < part.ends.size(); ++end) {
    table.names.prefetch(part.ends[std::min(end + kAhead, part.ends.size() - 1)]);
    table.ends.push_back(part.ends[end] == Part::kText
                             ? table.names.number(part.texts.name(next_text++))
                             : table.names.number(part.ends[end]));
  }
  table.weights.insert(table.weights.end(), part.weights.begin(), part.weights.end());
  table.skipped_rows += part.skipped_rows;
}

EdgeTable read_stretches(const std::vector<std::string_view>& stretches, std::string_view whole,
                         const TableLayout& layout, Scheduler& scheduler) {
  std::vector<Part> parts(stretches.size(), Part(layout));
  scheduler.for_each(parts.size(), [&](std::size_t index, unsigned /*worker*/) {
    parts[index] = read_part(stretches[index], whole, layout, scheduler);
  });
  WeightParser all = parts.front().parser;
  std::size_t ends = 0;
  for (const Part& part : parts) {
    all.merge(part.parser);
    ends += part.ends.size();
  }
  all.finish();
  EdgeTable table;
  table.ends.reserve(ends);
  table.weights.reserve(layout.weight ? ends / 2 : 0);
  for (const Part& part : parts) {
    scheduler.checkpoint();
    append(part, table);
  }
  return table;
}

}  // namespace

EdgeTable read_edge_table(std::string_view text, const TableLayout& layout, Scheduler& scheduler) {
  try {
    return read_stretches(stretches_of(text, layout), text, layout, scheduler);
  } catch (const TableError&) {
    // A cut inside quotes leaves one that never closes. Of a real fault, one pass names the line.
    return read_stretches({text}, text, layout, scheduler);
  }
}

std::vector<std::int64_t> lines_and_widths(std::string_view text, const TableLayout& layout) {
  std::vector<std::int64_t> found;
  for (RowReader rows(text, layout.separator, layout.comments); rows.next();) {
    if (is_edge(rows, layout, layout.last_line_above)) {
      found.push_back(static_cast<std::int64_t>(rows.line()));
      found.push_back(static_cast<std::int64_t>(rows.fields().size()));
    }
  }
  return found;
}

EdgeTable read_matrix_table(std::string_view text, const TableLayout& layout,
                            Scheduler& scheduler) {
  EdgeTable table;
  WeightParser parser(layout.decimal[0], layout.separator == ';', layout.is_signed);
  for (RowReader rows(text, layout.separator, layout.comments); rows.next();) {
    if (!is_edge(rows, layout, layout.last_line_above)) {
      continue;
    }
    scheduler.checkpoint();
    check_width(rows, layout);
    const Fields& fields = rows.fields();
    const std::size_t row = table.names.add(layout.target > 0 ? fields.front() : "") - 1;
    for (std::size_t column = 0; column + layout.target < fields.size(); ++column) {
      const std::string_view cell = fields[column + layout.target];
      const bool blank =
          cell.empty() ||
          (row == column && (cell == "NA" || cell == "nan" || cell == "NaN" || cell == "-"));
      if (const double weight = blank ? 0 : parser.parse(cell, rows.line()); weight != 0) {
        table.ends.insert(table.ends.end(),
                          {static_cast<std::int64_t>(row), static_cast<std::int64_t>(column)});
        table.weights.push_back(weight);
      }
    }
  }
  parser.finish();
  return table;
}

}  // namespace mocd::csv
