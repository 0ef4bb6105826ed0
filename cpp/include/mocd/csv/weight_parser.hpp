#pragma once

#include <cstddef>
#include <string>
#include <string_view>

namespace mocd::csv {

/// Reads one column of weights, with a decimal point or a decimal comma but not both.
class WeightParser {
 public:
  /// `decimal` is the mark, or 0 to take it from the numbers. A point that could group thousands
  /// is doubted with `doubt_points`, which suits files from where it does. It is doubted too in
  /// 1.200 beside 7, because no program writes decimals so.
  WeightParser(char decimal, bool doubt_points, bool is_signed)
      : given_(decimal), doubt_points_(doubt_points), signed_(is_signed) {}

  /// Reads one weight. Throws `TableError` if it is no finite number, or negative without signs.
  double parse(std::string_view text, std::size_t line);

  /// Takes in what another has seen of the same column. Returns false if their marks differ.
  bool merge(const WeightParser& other);

  /// Throws `TableError` if every mark seen could as well group thousands, as in 1,234.
  void finish() const;
  [[nodiscard]] bool doubtful() const {
    return seen_ != 0 && !sure_ && (seen_ == ',' || doubt_points_ || (has_bare_ && has_padded_));
  }

 private:
  void note_mark(std::string_view text, std::size_t place, std::size_t line);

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
