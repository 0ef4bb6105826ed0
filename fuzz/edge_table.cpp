// libFuzzer's target for the edge-list parser. The first two bytes choose the layout.

#include "mocd/csv/edge_table.hpp"

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <cstdlib>
#include <set>

#include "mocd/csv/row_reader.hpp"

namespace {

void require(bool condition) {
  if (!condition) {
    std::abort();
  }
}

mocd::csv::TableLayout layout_from(unsigned marks, unsigned columns) {
  mocd::csv::TableLayout layout;
  layout.separator = ",; \t"[marks % 4];
  layout.decimal = ".,"[marks / 4 % 3];
  layout.comments = "#%";
  layout.comments_are_sure = (marks & 16U) != 0;
  layout.last_line_above = marks / 64;
  layout.header = {"a", "b"};
  layout.width = 2 + (columns % 3);
  layout.source = columns / 4 % layout.width;
  layout.target = columns / 16 % layout.width;
  if ((marks & 32U) != 0) {
    layout.weight = columns / 64;
  }
  return layout;
}

void check(const mocd::csv::EdgeTable& table, bool weighted) {
  std::set<std::string_view> names;
  for (std::size_t number = 0; number < table.names.size(); ++number) {
    require(names.insert(table.names.name(number)).second);
  }
  std::int64_t seen = 0;
  for (const std::int64_t end : table.ends) {
    require(end >= 0 && end <= seen);  // numbered in order of first appearance
    seen = std::max(seen, end + 1);
  }
  require(static_cast<std::size_t>(seen) == names.size());
  require(table.weights.size() == (weighted ? table.ends.size() / 2 : 0));
  for (const double weight : table.weights) {
    require(std::isfinite(weight) && weight >= 0);
  }
}

}  // namespace

// NOLINTNEXTLINE(readability-identifier-naming)
extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  if (size < 2) {
    return 0;
  }
  const mocd::csv::TableLayout layout = layout_from(data[0], data[1]);
  const std::string_view text(reinterpret_cast<const char*>(data) + 2, size - 2);
  mocd::Scheduler scheduler(1);
  try {
    check(mocd::csv::read_edge_table(text, layout, scheduler), layout.weight.has_value());
  } catch (const mocd::csv::TableError& error) {
    require(error.line >= 1 && error.line <= text.size());
  }
  return 0;
}
