#include "stellarator/coils.hpp"

#include "epicycle/limits.hpp"
#include "numeric/check.hpp"

namespace epicycle::detail {
namespace {

constexpr size_t coil_columns = 6;
constexpr std::string_view coil_layout = "each coil has six: sin x, cos x, sin y, cos y, sin z, cos z";
constexpr std::string_view points_remedy = "for a table of points, use `fit_table`";

using CoilRows = std::vector<TableRow>;

/// Empty columns on the left, as in a sheet that does not start at its first column.
size_t left_margin(const CoilRows& rows) {
  size_t margin = SIZE_MAX;
  for (const TableRow& row : rows) {
    size_t empty = 0;
    while (row.cells[empty].empty()) ++empty;
    margin = std::min(margin, empty);
  }
  return margin;
}

void require_coil_shape(const CoilRows& rows, size_t margin) {
  const TableRow& first = rows.front();
  const size_t width = first.cells.size() - margin;
  if (width % coil_columns != 0) {
    fail("line {}: a table of {} columns holds no coils, since {}; {}", first.line, width, coil_layout,
         points_remedy);
  }
  if (width / coil_columns > limits::objects)
    fail("there are more coils than the limit of {}", limits::objects);
  for (const TableRow& row : rows) {
    if (row.cells.size() == first.cells.size()) continue;
    fail(
        "line {}: the row ends at column {}, but line {} at column {}; complete it, or start it with # if it "
        "is a comment",
        row.line, row.cells.size(), first.line, first.cells.size());
  }
}

/// Columns count by their position, so a header must not say otherwise.
void require_coil_order(const TableRow& header, size_t margin) {
  for (size_t column = margin; column < header.cells.size(); ++column) {
    const std::string label = lower_case(header.cells[column]);
    const bool sine = (column - margin) % 2 == 0;
    const char axis = "xyz"[(column - margin) % coil_columns / 2];
    const auto has = [&](auto part) { return label.find(part) != label.npos; };
    const bool wrong_wave = has(sine ? "cos" : "sin") && !has(sine ? "sin" : "cos");
    const bool wrong_axis = (has('x') || has('y') || has('z')) && !has(axis);
    if (!wrong_wave && !wrong_axis) continue;
    fail("line {}, column {}: {} stands where {} {} belongs; reorder the columns, of which {}; {}",
         header.line, column + 1, in_quotes(header.cells[column]), sine ? "sin" : "cos", axis, coil_layout,
         points_remedy);
  }
}

TrigCurve coil_at(const Table& table, const CoilRows& rows, size_t first_column, double scale) {
  Points cos(std::ssize(rows), 3);
  Points sin(cos.rows(), 3);
  for (Eigen::Index k = 0; k < cos.rows(); ++k) {
    const TableRow& row = rows[static_cast<size_t>(k)];
    for (int axis = 0; axis < 3; ++axis) {
      const size_t column = first_column + 2 * static_cast<size_t>(axis);
      sin(k, axis) = scale * table.number(row, column);
      cos(k, axis) = scale * table.number(row, column + 1);
      if (k > 0 || sin(k, axis) == 0) continue;
      fail(
          "line {}, column {}: the first row of coils is harmonic 0, so its sines must be 0, not {}; check "
          "the order of the rows and columns, or, {}",
          row.line, column + 1, in_quotes(row.cells[column]), points_remedy);
    }
  }
  return at_place(fmt::format("columns {} to {}", first_column + 1, first_column + coil_columns),
                  [&] { return TrigCurve::from_fourier(cos, sin); });
}

}  // namespace

Model read_coils(const Table& table, const std::string& name, double scale) {
  if (table.rows.empty()) fail("there are no rows of numbers, so no coils");
  if (table.rows.size() > limits::degree + 1) {
    fail("as coils, degree {} is past the limit of {}; {}", table.rows.size() - 1, limits::degree,
         points_remedy);
  }
  CoilRows rows;
  for (const TableLine& line : table.rows) rows.push_back(table.split(line));
  const size_t margin = left_margin(rows);
  require_coil_shape(rows, margin);
  if (table.header) require_coil_order(*table.header, margin);
  Model model{.warnings = table.warnings};
  for (size_t column = margin; column < rows.front().cells.size(); column += coil_columns) {
    model.objects.push_back(
        {fmt::format("{}-{}", name, model.objects.size()), coil_at(table, rows, column, scale)});
  }
  return model;
}

}  // namespace epicycle::detail
