#include "table/table.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <map>

#include "epicycle/limits.hpp"
#include "numeric/check.hpp"
#include "table/cells.hpp"
#include "text/text.hpp"

namespace epicycle::detail {
namespace {

using Cells = std::vector<std::string_view>;

size_t numbers_among(const Cells& cells) {
  return static_cast<size_t>(std::ranges::count_if(cells, is_number_cell));
}

/// A spreadsheet's #N/A or #DIV/0! is a bad cell, which must not hide its row.
bool starts_comment(std::string_view text) {
  if (!text.starts_with('#'))
    return text.starts_with('%') || text.starts_with('!') || text.starts_with("//") ||
           text.starts_with("```");
  const std::string_view word = text.substr(0, text.find_first_of(",;\t "));
  const bool capitals =
      word.size() > 3 && word.find_first_not_of("ABCDEFGHIJKLMNOPQRSTUVWXYZ/0!?", 1) == word.npos;
  const bool error = capitals && (word.ends_with('!') || word.ends_with('?') || word.starts_with("#N/"));
  const bool too_narrow = word.size() > 2 && word.find_first_not_of('#') == word.npos &&
                          word.size() < text.size() && text[word.size()] != ' ';
  return !error && !too_narrow;
}

/// Where the quote that opens `text` closes, or 0.
size_t closing_quote(std::string_view text) {
  if (!text.starts_with('"')) return 0;
  size_t at = text.find('"', 1);
  while (at != text.npos && text.substr(at).starts_with("\"\"")) at = text.find('"', at + 2);
  return at == text.npos ? 0 : at;
}

/// The separator ' ' stands for any run of spaces and tabs.
Cells split_cells(const TableLine& line, char separator) {
  const std::string_view separators = separator == ' ' ? " \t" : std::string_view(&separator, 1);
  const std::string_view padding = separator == '\t' ? " " : " \t";
  Cells cells;
  for (std::string_view rest = line.text; !rest.empty();) {
    rest.remove_prefix(std::min(rest.find_first_not_of(padding), rest.size()));
    const size_t quote = closing_quote(rest);
    const size_t end = std::min(rest.find_first_of(separators, quote), rest.size());
    std::string_view cell = rest.substr(0, end);
    // A comment may end a line, after a space and before one.
    const size_t remark = separator == ' ' && cell == "#" ? 0 : cell.find(" # ", quote);
    cell = trimmed_cell(cell.substr(0, remark));
    cells.push_back(quote > 0 && quote + 1 == cell.size() ? trimmed_cell(cell.substr(1, quote - 1)) : cell);
    if (remark != cell.npos) break;
    if (cells.size() > limits::table_columns) {
      fail("line {}: the row is past the limit of {} columns", line.number, limits::table_columns);
    }
    rest.remove_prefix(std::min(end + 1, rest.size()));
  }
  while (!cells.empty() && cells.back().empty()) cells.pop_back();
  return cells;
}

/// Where the line that starts `text` ends: at the first line break outside a quoted cell. A quote
/// that no other closes at the end of a cell is a plain character.
size_t end_of_table_line(std::string_view text) {
  size_t end = std::min(text.find('\n'), text.size());
  if (starts_comment(trimmed(text.substr(0, end)))) return end;
  for (size_t at = 0; (at = text.substr(0, end).find('"', at)) != text.npos; ++at) {
    if (at > 0 && std::string_view(",;\t ").find(text[at - 1]) == text.npos) continue;
    const size_t close = at + closing_quote(text.substr(at));
    if (close + 1 < text.size() && std::string_view(",;\t \n").find(text[close + 1]) == text.npos) continue;
    at = close;
    if (at > end) end = std::min(text.find('\n', at), text.size());
  }
  return end;
}

std::vector<TableLine> table_lines(std::string_view text) {
  const auto count = std::ranges::count(text, '\n');
  if (count > limits::table_rows) fail("the table is past the limit of {} lines", limits::table_rows);
  std::vector<TableLine> lines;
  lines.reserve(static_cast<size_t>(count) + 1);
  for (int number = 1; !text.empty();) {
    const std::string_view line = text.substr(0, end_of_table_line(text));
    lines.push_back({line, number, starts_comment(trimmed(line))});
    number += 1 + static_cast<int>(std::ranges::count(line, '\n'));
    text.remove_prefix(std::min(line.size() + 1, text.size()));
  }
  return lines;
}

/// What a wrong separator leaves: digits in cells that are neither numbers nor words, and, less
/// surely, spaces in numbers.
size_t stray_digits(const Cells& cells, char separator) {
  size_t count = 0;
  for (const std::string_view cell : cells) {
    if (cell.find_first_not_of("0123456789+-.,;eEdD \t\"") != cell.npos) continue;
    if (!is_number_cell(cell)) {
      count += static_cast<size_t>(std::ranges::count_if(cell, is_digit));
    } else if (separator == ',' && cell.find(' ') != cell.npos) {
      ++count;
    }
  }
  return count;
}

/// Each line of a sample votes for the separator that splits it most cleanly into numbers.
char find_separator(const std::vector<TableLine>& lines) {
  constexpr std::array separators{'\t', ';', ',', ' '};
  constexpr int enough_votes = 200;
  std::array<int, separators.size()> votes{};
  std::array<size_t, separators.size()> widths{};  // of the last line that was all numbers
  for (const TableLine& line : lines) {
    if (line.comment) continue;
    size_t fewest = SIZE_MAX;
    size_t choice = 0;
    for (size_t i = 0; i < separators.size(); ++i) {
      const Cells cells = split_cells(line, separators[i]);
      const size_t stray = numbers_among(cells) < 2 ? SIZE_MAX : stray_digits(cells, separators[i]);
      if (stray >= fewest) continue;
      fewest = stray;
      choice = i;
      if (numbers_among(cells) == cells.size()) widths[i] = cells.size();
    }
    if (fewest != SIZE_MAX && ++votes[choice] == enough_votes) break;
  }
  const char winner = separators[static_cast<size_t>(std::ranges::max_element(votes) - votes.begin())];
  // A typed table may part the same columns by tabs here and by spaces there.
  return winner == '\t' && widths.back() > 0 && widths.back() == widths.front() ? ' ' : winner;
}

void remove_blank_rows(std::vector<TableLine>& lines, char separator) {
  size_t kept = 0;
  bool after_blank = false;
  for (TableLine line : lines) {
    const std::string_view before_remark = line.text.substr(0, line.text.find('#'));
    const bool blank = !line.comment && std::ranges::none_of(before_remark, is_digit) &&
                       split_cells(line, separator).empty();
    line.after_blank = after_blank;
    if (!blank) lines[kept++] = line;
    if (!line.comment) after_blank = blank;
  }
  lines.resize(kept);
}

/// The commonest count of cells among the first rows that hold numbers.
size_t usual_width(const Table& table) {
  constexpr int enough_rows = 1000;
  std::map<size_t, int> counts;
  std::pair<int, size_t> best{0, 0};
  for (const TableLine& line : table.rows) {
    if (line.comment) continue;
    const Cells cells = table.split(line).cells;
    if (std::ranges::none_of(cells, is_number_cell)) continue;
    best = std::max(best, {++counts[cells.size()], cells.size()});
    if (best.first == enough_rows) break;
  }
  return best.second;
}

/// Generous, so that a first row with a slip in it is refused, and not taken for a title.
bool starts_numbers(const Cells& cells, size_t width) {
  const size_t numbers = numbers_among(cells);
  if (numbers < 2) return numbers == 1 && width == 1;
  if (cells.size() == width) return true;
  const bool titled = width == 2 && std::ranges::none_of(cells.front(), is_digit);  // NACA 63 215
  return !titled && 2 * numbers > cells.size();
}

/// For the line above the first good row: whether it is a row with a bad cell, and so no heading.
bool is_damaged_row(const Table& table, const TableLine& line) {
  const Cells cells = table.split(line).cells;
  if (line.comment || numbers_among(cells) == 0) return false;
  const auto is_fraction = [](std::string_view cell) {
    return is_number_cell(cell) && cell.find_first_of(".,") != cell.npos;
  };
  if (table.separator == ' ') return cells.size() == table.width && is_fraction(cells.front());
  const bool titled = cells.size() == 2 && line.number == 1 && cells[1].size() > 3 &&
                      std::ranges::all_of(cells[1], is_digit);  // NACA,2412
  return !titled && static_cast<size_t>(std::ranges::count(line.text, table.separator)) + 1 >= table.width &&
         cells.size() <= table.width &&
         (cells.size() == table.width || std::ranges::any_of(cells, is_fraction));
}

void warn_of_numbers_in_headings(Table& table) {
  constexpr size_t enough_warnings = 20;
  for (const TableLine& line : table.headings) {
    if (line.comment) continue;
    const Cells cells = table.split(line).cells;
    if (numbers_among(cells) == 0 && stray_digits(cells, table.separator) == 0) continue;
    if (table.warnings.size() == enough_warnings) {
      table.warnings.push_back(fmt::format("so are all lines up to {}", table.headings.back().number));
      return;
    }
    table.warnings.push_back(fmt::format("line {} holds a number, but is read as a heading: {}", line.number,
                                         in_quotes(line.text)));
  }
}

/// Two stray quotes, such as ditto marks, would swallow the rows between them.
void require_no_row_in_quotes(const Table& table, const TableLine& line) {
  for (std::string_view rest = line.text; rest.find('\n') != rest.npos;) {
    rest.remove_prefix(rest.find('\n') + 1);
    const std::string_view inner = rest.substr(0, rest.find('\n'));
    // The cells after the closing quote belong to the row in which it opened.
    const Cells quoted = split_cells({inner.substr(0, inner.find('"')), line.number}, table.separator);
    if (numbers_among(quoted) < 2 || quoted.size() + 1 < table.width) continue;
    fail("line {}: a quote opens here and takes in the row {}; close the quote, or remove it", line.number,
         in_quotes(inner));
  }
}

std::optional<TableRow> header_above_rows(const Table& table) {
  const auto fits = [&](const TableRow& row) { return row.cells.size() == table.width; };
  const auto title = std::find_if(table.headings.rbegin(), table.headings.rend(),
                                  [](const TableLine& line) { return !line.comment; });
  if (title != table.headings.rend() && fits(table.split_heading(*title))) return table.split_heading(*title);
  if (table.headings.empty()) return std::nullopt;
  TableRow row = table.split_heading(table.headings.back());
  if (!fits(row) || row.count_numbers() > 0) return std::nullopt;
  return row;
}

struct CellAt {
  int line = 0;
  std::string_view text{};
};

}  // namespace

char find_decimal(const Table& table) {
  // The first cell that needs each mark, and the first, such as 1,234, that may have it.
  std::map<char, CellAt> sure;
  std::map<char, CellAt> doubtful;
  for (const TableLine& line : table.rows) {
    const TableRow row = table.split(line);
    for (const std::string_view cell : row.cells) {
      const size_t at = cell.find_last_of(".,");
      if (at == cell.npos || sure.contains(cell[at]) || !number_in_cell(cell, cell[at])) continue;
      const bool either = number_in_cell(cell, cell[at] == '.' ? ',' : '.').has_value();
      (either ? doubtful : sure).try_emplace(cell[at], CellAt{row.line, cell});
    }
  }
  std::map<char, CellAt> seen = sure;
  seen.insert(doubtful.begin(), doubtful.end());
  if (seen.size() == 2) {
    fail({Error::Kind::ambiguous, "decimal"},
         "line {} has {} and line {} has {}, so the decimal mark is in doubt; use one throughout, or name it "
         "with `decimal`",
         seen['.'].line, in_quotes(seen['.'].text), seen[','].line, in_quotes(seen[','].text));
  }
  if (seen.empty()) return '.';
  const auto [mark, cell] = *seen.begin();
  // A point parts thousands only where semicolons show that commas are taken.
  if (sure.empty() && (mark == ',' || table.separator == ';')) {
    fail({Error::Kind::ambiguous, "decimal"},
         "line {}: in {} the mark may be decimal or part thousands; name the decimal mark with `decimal`",
         cell.line, in_quotes(cell.text));
  }
  return mark;
}

size_t TableRow::count_numbers() const { return numbers_among(cells); }

TableRow Table::split(const TableLine& line) const {
  TableRow row{line.number, split_cells(line, separator)};
  if (bare_cells) std::ranges::transform(row.cells, row.cells.begin(), without_parentheses);
  return row;
}

TableRow Table::split_heading(const TableLine& line) const {
  TableLine bare = line;
  if (line.comment) bare.text.remove_prefix(std::min(line.text.find_first_not_of("#%!/ "), line.text.size()));
  TableRow row = split(bare);
  if (separator != ' ') return row;
  const auto bracketed = [](std::string_view cell) { return cell.starts_with('[') || cell.starts_with('('); };
  Cells joined;
  for (const std::string_view cell : row.cells) {
    if (bracketed(cell) && !joined.empty() && !bracketed(joined.back())) {
      joined.back() = {joined.back().data(), cell.data() + cell.size()};
    } else {
      joined.push_back(cell);
    }
  }
  return {row.line, joined};
}

double Table::number(const TableRow& row, size_t column) const {
  const std::string_view cell = row.cell(column);
  const std::optional<double> value = number_in_cell(cell, decimal);
  if (value && std::isfinite(*value)) return *value;
  if (cell.empty()) fail("line {}, column {}: the cell is empty; write a number", row.line, column + 1);
  fail("line {}, column {}: {} is not a finite number{}", row.line, column + 1, in_quotes(cell),
       !value && is_number_cell(cell) ? fmt::format(" with the decimal mark '{}'", decimal) : "");
}

Table split_table(std::string_view text, char decimal) {
  if (decimal != 0 && decimal != '.' && decimal != ',') fail("the decimal mark must be '.' or ','");
  Table table{.rows = table_lines(text)};
  table.separator = find_separator(table.rows);
  remove_blank_rows(table.rows, table.separator);
  table.width = usual_width(table);
  for (const TableLine& line : table.rows) require_no_row_in_quotes(table, line);
  auto first = std::ranges::find_if(table.rows, [&](const TableLine& line) {
    return !line.comment && starts_numbers(table.split(line).cells, table.width);
  });
  while (first != table.rows.begin() && first != table.rows.end() && is_damaged_row(table, first[-1]))
    --first;
  table.headings.assign(table.rows.begin(), first);
  table.rows.erase(table.rows.begin(), first);
  std::erase_if(table.rows, [](const TableLine& line) { return line.comment; });
  if (table.rows.empty()) return table;
  warn_of_numbers_in_headings(table);
  table.header = header_above_rows(table);
  table.decimal = decimal != 0 ? decimal : find_decimal(table);
  return table;
}

}  // namespace epicycle::detail
