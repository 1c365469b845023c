#include "stellarator/records.hpp"

#include <algorithm>
#include <cmath>

#include "epicycle/limits.hpp"
#include "numeric/check.hpp"
#include "text/text.hpp"

namespace epicycle::detail {
namespace {

/// Stops one past the limit of a table's columns.
std::vector<std::string> record_words(std::string_view text, std::string_view separators) {
  std::vector<std::string> words;
  for (size_t start = text.find_first_not_of(separators);
       start != text.npos && words.size() <= limits::table_columns;) {
    const size_t end = text.find_first_of(separators, start);
    words.emplace_back(text.substr(start, end - start));
    start = text.find_first_not_of(separators, end);
  }
  return words;
}

/// Whether each comma can be the decimal mark of a number, which it then becomes.
bool take_decimal_commas(std::vector<std::string>& words) {
  for (std::string& word : words) {
    const size_t comma = word.find(',');
    if (comma == word.npos) continue;
    word[comma] = '.';
    if (comma == 0 || comma + 1 == word.size() || !parse_number(word)) return false;
  }
  return true;
}

}  // namespace

Records::Records(std::string_view text) : rest_(text) {
  if (std::ranges::count(rest_, '\n') + (rest_.ends_with('\n') ? 0 : 1) > limits::table_rows)
    fail("the file is past the limit of {} lines", limits::table_rows);
}

void Records::split(std::string_view text) {
  words_ = record_words(text, " \t\v\f;\"'");
  if (text.find(',') != text.npos && (words_.size() < 2 || !take_decimal_commas(words_)))
    words_ = record_words(text, " \t\v\f;\"',");
  if (words_.size() > limits::table_columns)
    fail("line {}: it is past the limit of {} columns", line_, limits::table_columns);
  const auto is_comment = [](const std::string& word) { return word[0] == '!' || word[0] == '#'; };
  words_.erase(std::ranges::find_if(words_, is_comment), words_.end());
}

bool Records::next() {
  words_.clear();
  while (words_.empty() && !rest_.empty()) {
    const size_t end = std::min(rest_.find('\n'), rest_.size());
    ++line_;
    split(rest_.substr(0, end));
    rest_.remove_prefix(std::min(end + 1, rest_.size()));
  }
  return !words_.empty();
}

bool Records::next_numbers() {
  while (next()) {
    if (is_number(0)) return true;
  }
  return false;
}

std::string Records::words_from(std::size_t index) const {
  std::string text;
  for (; index < size(); ++index) text += (text.empty() ? "" : " ") + words_[index];
  return text;
}

bool Records::is_number(std::size_t index) const { return index < size() && parse_number(words_[index]); }

bool Records::is_whole(std::size_t index) const {
  const auto value = index < size() ? parse_number(words_[index]) : std::nullopt;
  return value && *value == std::round(*value);
}

double Records::number(std::size_t index, std::string_view what) const {
  if (index >= size()) fail("line {}: it ends where {} should follow", line_, what);
  const auto value = parse_number(words_[index]);
  if (!value || !std::isfinite(*value))
    fail("line {}: {} must be a finite number, not {}", line_, what, in_quotes(words_[index]));
  return *value;
}

int Records::whole(std::size_t index, std::string_view what, int least, int most) const {
  const double value = number(index, what);
  if (value == std::round(value) && value >= least && value <= most) return static_cast<int>(value);
  fail("line {}: {} must be a whole number from {} to the limit of {}, not {}", line_, what, least, most,
       in_quotes(words_[index]));
}

}  // namespace epicycle::detail
