#include "table/cells.hpp"

#include <algorithm>
#include <array>

#include "text/text.hpp"

namespace epicycle::detail {
namespace {

/// Whether `mark` parts the digits before the decimal mark into thousands.
bool in_thousands(std::string_view number, char mark, char decimal) {
  if (number.starts_with('-') || number.starts_with('+')) number.remove_prefix(1);
  const std::string_view whole = number.substr(0, number.find(decimal));
  if (number.rfind(mark) >= whole.size() || whole.size() % 4 == 0 || whole.starts_with('0')) return false;
  for (size_t i = 0; i < whole.size(); ++i) {
    if ((whole.size() - i) % 4 == 0 ? whole[i] != mark : !is_digit(whole[i])) return false;
  }
  return true;
}

/// With a plain minus, and a plain space for each mark that only ever parts thousands.
std::string without_typesetting(std::string_view cell) {
  using Spelling = std::pair<std::string_view, char>;
  constexpr std::array<Spelling, 6> spellings{
      {{"\u2212", '-'}, {"\u00A0", ' '}, {"\u202F", ' '}, {"\u2009", ' '}, {"\u2019", ' '}, {"'", ' '}}};
  std::string plain;
  while (!cell.empty()) {
    Spelling found{cell.substr(0, 1), cell.front()};
    for (const Spelling& spelling : spellings) {
      if (cell.front() == spelling.first.front() && cell.starts_with(spelling.first)) found = spelling;
    }
    plain += found.second;
    cell.remove_prefix(found.first.size());
  }
  return plain;
}

}  // namespace

std::string_view trimmed_cell(std::string_view cell) {
  constexpr std::string_view no_break = "\u00A0";
  cell = trimmed(cell);
  while (cell.starts_with(no_break)) cell = trimmed(cell.substr(no_break.size()));
  while (cell.ends_with(no_break)) cell = trimmed(cell.substr(0, cell.size() - no_break.size()));
  return cell;
}

std::string_view without_parentheses(std::string_view cell) {
  return cell.starts_with('(') && cell.ends_with(')') ? cell.substr(1, cell.size() - 2) : cell;
}

std::optional<double> number_in_cell(std::string_view cell, char decimal) {
  if (decimal == '.' && cell.find(',') == cell.npos) {
    if (const auto value = parse_number(cell)) return value;
  }
  if (cell.ends_with(',')) return std::nullopt;
  std::string plain = without_typesetting(cell);
  for (const char mark : {decimal == '.' ? ',' : '.', ' '}) {
    if (plain.find(mark) != plain.npos && !in_thousands(plain, mark, decimal)) return std::nullopt;
    std::erase(plain, mark);
  }
  std::ranges::replace(plain, ',', '.');
  return parse_number(plain);
}

bool is_number_cell(std::string_view cell) { return number_in_cell(cell, '.') || number_in_cell(cell, ','); }

}  // namespace epicycle::detail
