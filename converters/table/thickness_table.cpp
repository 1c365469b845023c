#include "table/thickness_table.hpp"

#include <algorithm>

#include "modelling/wall/thickness_field.hpp"
#include "numeric/check.hpp"
#include "table/cells.hpp"
#include "table/labels.hpp"
#include "table/notes.hpp"
#include "text/text.hpp"
#include "text/units.hpp"

namespace epicycle::detail {
namespace {

std::string without_degree_signs(std::string_view text) {
  constexpr std::string_view sign = "\u00B0";
  std::string plain;
  for (std::size_t at = 0; (at = text.find(sign)) != text.npos; text.remove_prefix(at + sign.size()))
    plain += text.substr(0, at);
  return plain += text;
}

/// The corner cell and the angles of the columns, if this line starts as such a line does.
std::optional<TableRow> column_angles_in(const Table& table, const TableLine& line, std::size_t width) {
  TableRow row = table.split_heading(line);
  if (width < 2 || row.count_numbers() == 0) return std::nullopt;
  // Where spaces part the cells, an empty corner leaves the line one short, and a label may be several words.
  if (table.separator == ' ' && row.cells.size() != width) {
    row.cells.erase(row.cells.begin(), std::ranges::find_if(row.cells, is_number_cell));
    row.cells.insert(row.cells.begin(), "");
  }
  if (row.cells.size() != width || is_number_cell(row.cells[0])) return std::nullopt;
  return row;
}

/// Takes the line of angles from the rows or the headings, and leaves its corner among the headings.
std::optional<TableRow> take_column_angles(Table& table) {
  if (table.rows.size() > 1) {
    if (auto angles = column_angles_in(table, table.rows[0], table.split(table.rows[1]).cells.size())) {
      table.headings.push_back(table.rows[0]);
      table.rows.erase(table.rows.begin());
      return angles;
    }
  }
  if (table.headings.empty() || table.headings.back().comment) return std::nullopt;
  auto angles = column_angles_in(table, table.headings.back(), table.split(table.rows[0]).cells.size());
  if (!angles || angles->count_numbers() + 1 != angles->cells.size()) return std::nullopt;
  // A title that ends in a number would pass for the angle of a single column.
  if (angles->cells.size() == 2 && table.separator == ' ') return std::nullopt;
  if (!table.warnings.empty()) table.warnings.pop_back();  // that it was read as a heading
  return angles;
}

bool has_word_among(std::string_view text, std::initializer_list<std::string_view> names) {
  return std::ranges::any_of(words_of(text), [&](const std::string& word) {
    return std::ranges::find(names, std::string_view(word)) != names.end();
  });
}

/// The unit in the last heading that has one in brackets or as its last word.
double millimetres_by_headings(const Table& table) {
  double scale = 1;
  for (const TableLine& line : table.headings) {
    for (const std::string& word : words_of(line.text)) {
      const std::string text = lower_case(line.text);
      const bool marked =
          text.find("[" + word + "]") != text.npos || text.find("(" + word + ")") != text.npos;
      // Alone, these two are as likely a preposition and a mode number.
      const bool plain = (word != "in" && word != "m") || text.find("in " + word) != text.npos;
      if (marked || plain) scale = length_unit(word).value_or(scale);
    }
  }
  return scale;
}

Matrix numbers_in_rows(const Table& table) {
  const TableRow first = table.split(table.rows[0]);
  const std::size_t width = first.cells.size();
  require_thickness_size(std::ssize(table.rows) - 1, static_cast<Index>(width) - 1);
  Matrix numbers(table.rows.size(), width);
  for (Index i = 0; i < numbers.rows(); ++i) {
    const TableRow row = table.split(table.rows[i]);
    if (row.cells.size() != width) {
      fail("line {} has {} cells, but line {} has {}; every row needs a value for each column", row.line,
           row.cells.size(), first.line, width);
    }
    for (Index j = 0; j < numbers.cols(); ++j) numbers(i, j) = table.number(row, j);
  }
  return numbers;
}

/// In radians; or none, if they only count the rows or the columns, as a data frame's index does.
Values angles_of_header(const Values& numbers, double unit, const char* what,
                        std::vector<std::string>& warnings) {
  const Index count = numbers.size();
  const bool counting = (numbers[0] == 0 || numbers[0] == 1) &&
                        numbers.isApprox(Values::LinSpaced(count, numbers[0], numbers[count - 1])) &&
                        numbers[count - 1] - numbers[0] == static_cast<double>(count - 1);
  if (!counting || count == 1) return numbers * unit;
  warnings.push_back(
      fmt::format("the {} are numbered, and so are taken at equal steps, not at 1 degree", what));
  return {};
}

/// A first row of thicknesses with a slip in its first cell would otherwise pass for angles.
void require_angles_of_a_turn(const Values& angles, int line) {
  if (angles.size() < 2 || angles[angles.size() - 1] - angles[0] >= pi / 2) return;
  fail({Error::Kind::ambiguous},
       "line {}: the first cell is no number, which marks a row of angles, but they do not rise by even 90 "
       "degrees; write a thickness in that cell, or angles in degrees that go round the section",
       line);
}

bool looks_like_degrees(const Values& row) {
  const Index count = row.size();
  return count > 2 && row[0] == 0 && row[count - 1] >= 180 && row[count - 1] <= 360 &&
         std::is_sorted(row.begin(), row.end());
}

}  // namespace

ThicknessTable thickness_in_table(std::string_view bytes, const std::string& units, char decimal) {
  const std::string text = without_degree_signs(decoded(bytes));
  Table table = split_table(text, decimal);
  if (table.rows.empty()) fail("the table holds no row of numbers");
  const std::optional<TableRow> columns = take_column_angles(table);
  ThicknessTable result{.warnings = table.warnings};
  remove_notes(table, result.warnings);
  const Matrix numbers = numbers_in_rows(table);

  const std::string_view label = !columns && table.header ? table.header->cell(0) : "";
  const bool by_v = numbers.cols() == 2 && has_word_among(label, {"v", "theta", "poloidal"});
  const bool by_u = numbers.cols() > 1 && has_word_among(label, {"u", "phi", "toroidal", "angle"});
  const bool radians =
      !table.headings.empty() && has_word_among(table.headings.back().text, {"rad", "radians"});
  const double angle_unit = radians ? 1 : pi / 180;
  Thickness& thickness = result.thickness;
  thickness.table = numbers;
  if (columns || by_u || by_v) {
    thickness.table = numbers.rightCols(numbers.cols() - 1);
    thickness.angles_u = angles_of_header(numbers.col(0), angle_unit, "rows", result.warnings);
  } else if (looks_like_degrees(numbers.row(0))) {
    result.warnings.push_back(fmt::format(
        "line {} is read as thicknesses; for angles, start it with an empty cell, and every other "
        "row with its own angle",
        table.rows[0].number));
  }
  if (columns) {
    Values angles(thickness.table.cols());
    for (Index j = 0; j < angles.size(); ++j) angles[j] = table.number(*columns, j + 1);
    thickness.angles_v = angles_of_header(angles, angle_unit, "columns", result.warnings);
    require_angles_of_a_turn(thickness.angles_v, columns->line);
  } else if (by_v) {
    thickness.table.transposeInPlace();
    thickness.angles_u.swap(thickness.angles_v);
  }
  require_thickness_size(thickness.table.rows(), thickness.table.cols());
  thickness.table *= units.empty() ? millimetres_by_headings(table) : millimetres_in(units);
  return result;
}

}  // namespace epicycle::detail
