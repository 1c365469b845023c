#include "table/notes.hpp"

#include <algorithm>
#include <cmath>

#include "numeric/check.hpp"
#include "table/cells.hpp"
#include "text/text.hpp"

namespace epicycle::detail {
namespace {

/// Of the chord: how far a blunt or a slanted edge may be from x = 0 or 1.
constexpr double near_edge = 0.02;

bool is_dots(std::string_view cell) {
  const std::u32string characters = characters_of(cell);
  return !cell.empty() && characters.find_first_not_of(U".… ") == characters.npos;
}

/// Before the decimal mark is known. 1,000 is then one, as an airfoil would have it. NaN for no number.
double least_reading(std::string_view cell) {
  const std::optional<double> point = number_in_cell(without_parentheses(cell), '.');
  if (point && cell.find(',') == cell.npos && cell.find('.') == cell.rfind('.')) return *point;
  return number_in_cell(without_parentheses(cell), ',').value_or(point.value_or(std::nan("")));
}

bool is_along_chord(double x) { return x >= -0.1 && x <= 1.1; }

bool is_airfoil_point(const TableRow& row) {
  return is_along_chord(least_reading(row.cell(0))) && std::abs(least_reading(row.cell(1))) <= 1;
}

bool is_at_trailing_edge(const TableRow& row) {
  return std::abs(least_reading(row.cell(0)) - 1) <= near_edge;
}

/// A blank row above a removed one now stands above the next.
template <class Test>
void remove_rows(Table& table, const Test& test) {
  std::vector<TableLine> kept;
  kept.reserve(table.rows.size());
  bool after_blank = false;
  for (TableLine line : table.rows) {
    line.after_blank = line.after_blank || after_blank;
    const bool removed = test(line);
    after_blank = removed && line.after_blank;
    if (!removed) kept.push_back(line);
  }
  table.rows = std::move(kept);
}

void remove_rows_of_dots(Table& table, std::vector<std::string>& warnings) {
  const auto dotted = [&](const TableLine& line) {
    return std::ranges::none_of(line.text, is_digit) && std::ranges::all_of(table.split(line).cells, is_dots);
  };
  while (table.rows.size() > 1 && dotted(table.rows.back())) table.rows.pop_back();
  const auto first = std::ranges::find_if(table.rows, dotted);
  if (first == table.rows.end()) return;
  warnings.push_back(
      fmt::format("line {} holds only dots, and is passed over; rows may be missing there", first->number));
  remove_rows(table, dotted);
}

void cut_notes(Table& table, size_t first, bool doubtful, std::vector<std::string>& warnings) {
  if (first == table.rows.size()) return;
  if (doubtful) {
    warnings.push_back(fmt::format("line {} and all after it are read as notes, not as data: {}",
                                   table.rows[first].number, in_quotes(table.rows[first].text)));
  }
  table.rows.resize(first);
}

/// MSES gives the box of its grid above the points: the least and the greatest x, and then y.
bool is_grid_box(const TableRow& row) {
  const auto at = [&](size_t column) { return least_reading(row.cell(column)); };
  return (row.cells.size() == 4 || row.cells.size() == 5) && at(0) < 0 && at(1) > 1 && at(2) < 0 && at(3) > 0;
}

/// MSES parts the elements of a wing by the row 999 999.
bool part_elements(Table& table) {
  const auto parts = [&](const TableLine& line) {
    const TableRow row = table.split(line);
    return least_reading(row.cell(0)) == 999 && least_reading(row.cell(1)) == 999;
  };
  if (std::ranges::none_of(table.rows, parts)) return false;
  for (TableLine& line : table.rows) line.after_blank = parts(line);
  remove_rows(table, parts);
  return true;
}

/// Printed tables put dots where a station has no ordinate.
bool lacks_ordinate(const TableRow& row) {
  return row.cells.size() == 2 && is_along_chord(least_reading(row.cell(0))) && is_dots(row.cell(1));
}

/// Past the last of the first rows, if these reach the nose and end at the trailing edge; else 0. The very
/// first may count the others.
size_t end_of_airfoil(const Table& table) {
  constexpr size_t fewest_points = 5;
  size_t end = 0;
  double nose = 1;
  for (; end < table.rows.size(); ++end) {
    const TableRow row = table.split(table.rows[end]);
    if (is_airfoil_point(row)) {
      nose = std::min(nose, least_reading(row.cell(0)));
    } else if (end > 0 && !lacks_ordinate(row)) {
      break;
    }
  }
  const bool whole =
      end >= fewest_points && nose <= near_edge && is_at_trailing_edge(table.split(table.rows[end - 1]));
  return whole ? end : 0;
}

/// Whether the rows from `end` on may be more of the data, with a slip or a heading among them.
bool points_go_on(const Table& table, size_t end) {
  if (end == table.rows.size()) return false;
  const TableRow next = table.split(table.rows[end]);
  const bool like_point = is_along_chord(least_reading(next.cell(0))) ||
                          (next.cells.size() == 2 && std::ranges::any_of(next.cell(0), is_digit) &&
                           std::isfinite(least_reading(next.cell(1))));
  if (like_point && !table.rows[end].after_blank) return true;
  const bool chord_ends = least_reading(table.split(table.rows[end - 1]).cell(0)) >= 1;
  constexpr int shortest_side = 3;
  int run = 0;
  for (size_t i = end; i < table.rows.size(); ++i) {
    const TableRow row = table.split(table.rows[i]);
    run = row.cells.size() == 2 && row.count_numbers() == 2 ? run + 1 : 0;
    if (run == shortest_side || (!chord_ends && is_airfoil_point(row))) return true;
  }
  return false;
}

/// NACA's reports put the trailing edge's ordinates in parentheses. Elsewhere those may be an accountant's
/// minus.
bool has_parentheses_only_at_edge(const Table& table) {
  return std::ranges::all_of(table.rows, [&](const TableLine& line) {
    const TableRow row = table.split(line);
    return !row.cell(0).starts_with('(') && (!row.cell(1).starts_with('(') || is_at_trailing_edge(row));
  });
}

}  // namespace

void remove_notes(Table& table, std::vector<std::string>& warnings) {
  remove_rows_of_dots(table, warnings);
  // A note starts with a word, and after a blank row or without a number. No row of numbers follows it.
  size_t first = table.rows.size();
  for (size_t i = first; i-- > 1;) {
    const TableRow row = table.split(table.rows[i]);
    if (row.count_numbers() >= 2 && 2 * row.count_numbers() >= row.cells.size()) break;
    const bool apart =
        table.rows[i].after_blank || (row.count_numbers() == 0 && row.cells.size() != table.width);
    const std::string_view word = row.cell(0).substr(0, row.cell(0).find(' '));
    if (apart && std::ranges::none_of(word, is_digit) && !word.starts_with('#')) first = i;
  }
  cut_notes(table, first, true, warnings);
}

bool remove_airfoil_notes(Table& table, std::vector<std::string>& warnings) {
  remove_rows_of_dots(table, warnings);
  const bool boxed = table.width == 2 && table.rows.size() > 1 && is_grid_box(table.split(table.rows[0])) &&
                     is_airfoil_point(table.split(table.rows[1]));
  if (boxed) table.rows.erase(table.rows.begin());
  const size_t end = table.width == 2 ? end_of_airfoil(table) : 0;
  const bool elements = (boxed || end > 0) && part_elements(table);
  table.airfoil = boxed || end > 0;
  if (end == 0 || elements) {
    remove_notes(table, warnings);
  } else if (!points_go_on(table, end)) {
    const auto has_pair = [&](const TableLine& line) {
      const TableRow row = table.split(line);
      return is_number_cell(row.cell(0)) && is_number_cell(row.cell(1));
    };
    const auto notes = table.rows.begin() + static_cast<std::ptrdiff_t>(end);
    cut_notes(table, end, std::any_of(notes, table.rows.end(), has_pair), warnings);
  }
  if (!table.airfoil) return false;
  remove_rows(table, [&](const TableLine& line) { return lacks_ordinate(table.split(line)); });
  table.bare_cells = has_parentheses_only_at_edge(table);
  return elements;
}

}  // namespace epicycle::detail
