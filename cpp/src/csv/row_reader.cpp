#include "mocd/csv/row_reader.hpp"

namespace mocd::csv {
namespace {

/// Invisible spaces, which spreadsheets and web pages leave beside values.
constexpr std::string_view kInvisible[] = {"\xc2\xa0", "\xe2\x80\x8b", "\xe2\x80\xaf"};

std::string_view without_invisible_ends(std::string_view field) {
  for (const std::string_view mark : kInvisible) {
    if (field.substr(0, mark.size()) == mark) {
      field.remove_prefix(mark.size());
    }
    if (field.size() >= mark.size() && field.substr(field.size() - mark.size()) == mark) {
      field.remove_suffix(mark.size());
    }
  }
  return field;
}

}  // namespace

RowReader::RowReader(std::string_view text, char separator, std::string_view comments)
    : text_(text), separator_(separator), comments_(comments) {
  for (const char letter : {separator, '\n', '\r', separator == ' ' ? '\t' : '\n'}) {
    ends_field_[static_cast<unsigned char>(letter)] = true;
  }
}

bool RowReader::blank_at(std::size_t place) const {
  return text_[place] == ' ' || (text_[place] == '\t' && separator_ != '\t');
}

bool RowReader::field_ends_at(std::size_t place) const {
  return place == text_.size() || ends_field_[static_cast<unsigned char>(text_[place])];
}

void RowReader::skip_blanks() {
  while (place_ < text_.size() && blank_at(place_)) {
    ++place_;
  }
}

bool RowReader::next() {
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
      throw TableError(
          "this row has more than " + std::to_string(kMostColumns) + " columns, which is the limit",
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

void RowReader::read_bare() {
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

bool RowReader::read_quoted() {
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

}  // namespace mocd::csv
