#pragma once

#include <algorithm>
#include <charconv>
#include <cmath>
#include <cstddef>
#include <locale>
#include <optional>
#include <sstream>
#include <string>
#include <string_view>

#include "mocd/csv/row_reader.hpp"

namespace mocd::csv {

inline std::optional<double> to_number(std::string_view text) {
  text.remove_prefix(text.size() > 1 && text.front() == '+' ? 1 : 0);
  double value = 0;
#ifdef __cpp_lib_to_chars
  const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), value);
  const bool whole = error == std::errc{} && end == text.data() + text.size();
#else
  std::istringstream stream{std::string(text)};
  stream.imbue(std::locale::classic());
  const bool whole = (stream >> value) && stream.eof();
#endif
  return whole ? std::optional(value) : std::nullopt;
}

/// Whether the mark has one to three digits before it, not from a zero, and exactly three after.
inline bool could_group(std::string_view text, std::size_t place) {
  const auto digits_from = [&](std::size_t start) {
    return std::min(text.find_first_not_of("0123456789", start), text.size()) - start;
  };
  const std::size_t first = text.front() == '-' ? 1 : 0;
  return digits_from(first) >= 1 && digits_from(first) <= 3 && text[first] != '0' &&
         digits_from(place + 1) == 3;
}

/// The decimal mark that a number shows by itself, or 0. Of two kinds of mark it is the last, as in
/// 1,250.5. A mark that comes twice groups thousands, so the other kind is the decimal one.
inline char evident_mark(std::string_view text) {
  const std::size_t first = text.find_first_of(".,");
  const std::size_t last = text.find_last_of(".,");
  if (first == last) {
    return 0;
  }
  const char other = text[last] == '.' ? ',' : '.';
  return text[first] == text[last] ? other : text[last];
}

inline std::string in_quotes(std::string_view text) {
  return "'" + std::string(text.substr(0, 40)) + "'";
}

/// Reads one column of weights, with a decimal point or a decimal comma but not both.
class WeightParser {
 public:
  /// `decimal` is the decimal mark, or 0 to take it from the numbers. With `doubt_points`, a point
  /// that could group thousands is ambiguous, as it is in countries that write so. It always is in
  /// 1.200 beside 7, because no program writes decimals in that way.
  WeightParser(char decimal, bool doubt_points, bool is_signed)
      : given_(decimal), doubt_points_(doubt_points), signed_(is_signed) {}

  /// Reads one weight. Throws `TableError` if it is no finite number, or negative without signs.
  double parse(std::string_view text, std::size_t line) {
    if (text.empty()) {
      throw TableError("the weight is missing", line, "column");
    }
    if (sure_ && seen_ == '.') {  // the usual case needs no look at the marks
      if (const std::optional<double> weight = to_number(text);
          weight && *weight >= 0 && std::isfinite(*weight)) {
        return *weight;
      }
    }
    plain_.assign(text);
    std::size_t size = 0;
    std::optional<std::size_t> mark;
    const char decimal = given_ != 0 ? given_ : evident_mark(text);
    for (std::size_t place = 0; place < text.size(); ++place) {
      const char letter = text[place];
      if (letter != '.' && letter != ',') {
        plain_[size++] = letter;
      } else if (decimal == 0 || decimal == letter) {
        mark = place;
        plain_[size++] = '.';
      } else if (!could_group(text, place) || text.find(decimal) < place) {
        plain_[size++] = '?';  // a mark that is neither decimal nor groups: no number
      }
    }
    const std::optional<double> weight = to_number(std::string_view(plain_).substr(0, size));
    has_bare_ = has_bare_ || text.find_first_of(".,") == std::string_view::npos;
    if (!weight) {
      const bool has_letters = text.find_first_not_of("-+0123456789.,") != std::string_view::npos;
      throw TableError("the weight " + in_quotes(text) + " is not a number", line,
                       has_letters ? "column" : "weight");
    }
    if (mark) {
      note_mark(text[*mark], text, line);
      sure_ = sure_ || decimal != 0 || !could_group(text, *mark);
      has_padded_ = has_padded_ || text.back() == '0';
    }
    if (!std::isfinite(*weight) || (*weight < 0 && !signed_)) {
      throw TableError("the weight " + in_quotes(text) + " is negative or not finite", line,
                       std::isfinite(*weight) ? "is_signed" : "");
    }
    return *weight;
  }

  /// Takes in what another has seen of the same column. Throws `TableError` if their marks differ.
  void merge(const WeightParser& other) {
    if (other.seen_ != 0) {
      note_mark(other.seen_, other.first_text_, other.first_line_);
    }
    sure_ = sure_ || other.sure_;
    has_bare_ = has_bare_ || other.has_bare_;
    has_padded_ = has_padded_ || other.has_padded_;
  }

  /// Throws `TableError` if every mark seen could as well group thousands, as in 1,234.
  void finish() const {
    if (seen_ != 0 && !sure_ && (seen_ == ',' || doubt_points_ || (has_bare_ && has_padded_))) {
      throw TableError(
          "in the weight " + in_quotes(first_text_) + " the mark may be decimal or group thousands",
          first_line_, "decimal");
    }
  }

 private:
  void note_mark(char mark, std::string_view text, std::size_t line) {
    if (seen_ == 0) {
      seen_ = mark;
      first_line_ = line;
      first_text_ = text;
    } else if (seen_ != mark) {
      throw TableError("the weights have both points and commas, as in " + in_quotes(text), line,
                       "decimal");
    }
  }

  char given_;
  bool doubt_points_;
  bool signed_;
  char seen_ = 0;
  bool sure_ = false;
  /// Whether some number has no mark, and whether some has one and ends in 0.
  bool has_bare_ = false;
  bool has_padded_ = false;
  std::size_t first_line_ = 0;
  std::string first_text_;
  std::string plain_;
};

}  // namespace mocd::csv
