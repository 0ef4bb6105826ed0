#pragma once

#include <array>
#include <cstddef>
#include <deque>
#include <stdexcept>
#include <string>
#include <string_view>
#include <vector>

namespace mocd::csv {

/// The most columns. A matrix so wide would have ten billion cells.
inline constexpr std::size_t kMostColumns = 100'000;

/// A fault in a file, at a line counted from 1.
struct TableError : std::runtime_error {
  TableError(const std::string& problem, std::size_t at, const char* setting = "")
      : std::runtime_error(problem), line(at), doubted(setting) {}
  std::size_t line;
  /// The member of `TableLayout` that may be wrong, if any. The caller knows how users set it.
  const char* doubted;
};

/// Splits UTF-8 text into rows of fields. A line ends at CR, LF or both. Fields lose the blanks
/// around them, and may be quoted as in RFC 4180. The separator ' ' stands for any run of blanks.
class RowReader {
 public:
  RowReader(std::string_view text, char separator, std::string_view comments);

  /// Moves to the next row. Returns false at the end. Throws `TableError` past `kMostColumns`.
  bool next();

  [[nodiscard]] std::size_t line() const { return line_; }
  /// The fields, which are valid until the next row. Empty ones at the end are left out.
  [[nodiscard]] const std::vector<std::string_view>& fields() const { return fields_; }
  /// Whether the row starts with a comment character. Quotes mean nothing in such a row.
  [[nodiscard]] bool commented() const { return commented_; }
  /// Whether a quote in the row never closes, or has text after it. Such a field is read as it
  /// stands.
  [[nodiscard]] bool badly_quoted() const { return badly_quoted_; }

 private:
  [[nodiscard]] bool blank_at(std::size_t place) const;
  [[nodiscard]] bool field_ends_at(std::size_t place) const;
  void skip_blanks();
  bool read_quoted();
  void read_bare();

  std::string_view text_;
  char separator_;
  std::string_view comments_;
  std::array<bool, 256> ends_field_{};
  std::size_t place_ = 0;
  std::size_t line_ = 0;
  std::size_t next_line_ = 1;
  std::vector<std::string_view> fields_;
  /// Fields that held doubled quotes. A deque, because the views must not move.
  std::deque<std::string> unescaped_;
  bool commented_ = false;
  bool badly_quoted_ = false;
};

}  // namespace mocd::csv
