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

/// Spreadsheets and web pages leave invisible spaces beside values.
inline std::string_view without_invisible_ends(std::string_view field) {
  for (const std::string_view mark : {"\xc2\xa0", "\xe2\x80\x8b", "\xe2\x80\xaf"}) {
    if (field.substr(0, mark.size()) == mark) {
      field.remove_prefix(mark.size());
    }
    if (field.size() >= mark.size() && field.substr(field.size() - mark.size()) == mark) {
      field.remove_suffix(mark.size());
    }
  }
  return field;
}

/// Splits UTF-8 text into rows of fields. A line ends at CR, LF or both. Fields lose the blanks
/// around them, and may be quoted as in RFC 4180. The separator ' ' stands for any run of blanks.
class RowReader {
 public:
  RowReader(std::string_view text, char separator, std::string_view comments)
      : text_(text), separator_(separator), comments_(comments) {
    for (const char letter : {separator, '\n', '\r', separator == ' ' ? '\t' : '\n'}) {
      ends_field_[static_cast<unsigned char>(letter)] = true;
    }
  }

  /// Moves to the next row. Returns false at the end. Throws `TableError` past `kMostColumns`.
  bool next() {
    if (place_ == text_.size()) {
      return false;
    }
    line_ = next_line_++;
    fields_.clear();
    if (!unescaped_.empty()) {
      unescaped_.clear();
    }
    badly_quoted_ = false;
    skip_blanks();
    commented_ = false;
    for (const char mark : comments_) {
      commented_ = commented_ || (place_ < text_.size() && text_[place_] == mark);
    }
    while (true) {
      skip_blanks();
      if (commented_ || place_ == text_.size() || text_[place_] != '"' || !read_quoted()) {
        read_bare();
      }
      if (fields_.size() > kMostColumns) {
        throw TableError("this row has more than " + std::to_string(kMostColumns) +
                             " columns, which is the limit",
                         line_);
      }
      if (place_ == text_.size()) {
        break;
      }
      const char ending = text_[place_++];
      if (ending == '\r' || ending == '\n') {
        place_ += ending == '\r' && place_ < text_.size() && text_[place_] == '\n' ? 1 : 0;
        break;
      }
    }
    while (!fields_.empty() && fields_.back().empty()) {
      fields_.pop_back();
    }
    return true;
  }

  [[nodiscard]] std::size_t line() const { return line_; }
  /// The fields, which are valid until the next row. Empty ones at the end are left out.
  [[nodiscard]] const std::vector<std::string_view>& fields() const { return fields_; }
  [[nodiscard]] std::string_view cell(std::size_t column) const {
    return column < fields_.size() ? fields_[column] : std::string_view();
  }
  /// Whether the row starts with a comment character. Quotes mean nothing in such a row.
  [[nodiscard]] bool commented() const { return commented_; }
  /// Whether a quote in the row never closes, or has text after it. Such a field is read as it
  /// stands.
  [[nodiscard]] bool badly_quoted() const { return badly_quoted_; }

 private:
  [[nodiscard]] bool blank_at(std::size_t place) const {
    return text_[place] == ' ' || (text_[place] == '\t' && separator_ != '\t');
  }

  [[nodiscard]] bool field_ends_at(std::size_t place) const {
    return place == text_.size() || ends_field_[static_cast<unsigned char>(text_[place])];
  }

  void skip_blanks() {
    while (place_ < text_.size() && blank_at(place_)) {
      ++place_;
    }
  }

  void read_bare() {
    const std::size_t begin = place_;
    std::size_t end = begin;
    while (end < text_.size() && !ends_field_[static_cast<unsigned char>(text_[end])]) {
      ++end;
    }
    place_ = end;
    while (end > begin && blank_at(end - 1)) {
      --end;
    }
    const std::string_view field(text_.data() + begin, end - begin);
    const bool ascii_ends =
        field.empty() || static_cast<unsigned char>(field.front() | field.back()) < 0x80;
    if (ascii_ends) {
      fields_.emplace_back(field.data(), field.size());
    } else {
      fields_.push_back(without_invisible_ends(field));
    }
  }

  bool read_quoted() {
    std::size_t close = text_.find('"', place_ + 1);
    bool doubled = false;
    while (close != std::string_view::npos && close + 1 < text_.size() && text_[close + 1] == '"') {
      doubled = true;
      close = text_.find('"', close + 2);
    }
    std::size_t after = close + 1;
    while (close != std::string_view::npos && !field_ends_at(after) && blank_at(after)) {
      ++after;
    }
    if (close == std::string_view::npos || !field_ends_at(after)) {
      badly_quoted_ = true;
      return false;
    }

    std::string_view field = text_.substr(place_ + 1, close - place_ - 1);
    for (std::size_t index = 0; index < field.size(); ++index) {
      const bool second_half = field[index] == '\n' && index > 0 && field[index - 1] == '\r';
      next_line_ += (field[index] == '\n' || field[index] == '\r') && !second_half ? 1 : 0;
    }
    if (doubled) {
      std::string& plain = unescaped_.emplace_back();
      for (std::size_t index = 0; index < field.size(); index += field[index] == '"' ? 2 : 1) {
        plain += field[index];
      }
      field = plain;
    }
    fields_.push_back(field);
    place_ = after;
    return true;
  }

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
