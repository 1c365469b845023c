#include "table/outlines.hpp"

#include <algorithm>
#include <map>

#include "epicycle/limits.hpp"
#include "numeric/check.hpp"
#include "table/cells.hpp"
#include "table/columns.hpp"
#include "table/notes.hpp"
#include "table/polar_rows.hpp"
#include "text/text.hpp"

namespace epicycle::detail {
namespace {

/// Rows of the table, from 0.
struct RowGroup {
  std::string name;
  std::vector<Eigen::Index> rows{};

  Points part_of(const Points& values) const { return values(rows, Eigen::seqN(0, values.cols())); }

  std::vector<int> lines_in(const Table& table) const {
    std::vector<int> lines;
    lines.reserve(rows.size());
    for (const Eigen::Index row : rows) lines.push_back(table.rows[static_cast<size_t>(row)].number);
    return lines;
  }
};

/// The decimal mark is left for later, since notes must have no say in it.
Table table_of_points(std::string_view text, char decimal) {
  Table table = split_table(text, decimal != 0 ? decimal : '.');
  if (table.rows.empty()) {
    fail(
        "there are no rows of two numbers or more; write one point to a line, without units, and with "
        "commas, semicolons, tabs or spaces between");
  }
  return table;
}

/// A cell too many or too few shifts the others into the wrong columns.
void require_aligned(const Table& table, const Layout& layout, const TableRow& row, const TableRow& first) {
  const size_t labels = layout.header.labels.size();
  const bool too_wide = layout.named && labels > 0 && row.cells.size() > labels;
  if (too_wide && row.count_numbers() > labels) {
    fail(
        "line {}: the row has {} cells, but the header on line {} has {}; name every column, and keep "
        "separators out of numbers",
        row.line, row.cells.size(), layout.header.line, labels);
  }
  if (row.cells.size() == first.cells.size() || row.count_numbers() == first.count_numbers()) return;
  if (!too_wide && labels > 0 && layout.named && table.separator != ' ') return;
  fail("line {} has {} numbers, but line {} has {}; make the rows alike, and keep separators out of numbers",
       row.line, row.count_numbers(), first.line, first.count_numbers());
}

void require_no_summary(const TableRow& row) {
  for (const std::string_view cell : row.cells) {
    if (cell.empty() || is_digit(cell.back())) continue;
    const std::string word = lower_case(cell.substr(0, cell.find(':')));
    if (word != "total" && word != "totals" && word != "sum" && word != "mean" && word != "average") continue;
    fail("line {}: {} marks a summary, not a point; remove the row, or start it with #", row.line,
         in_quotes(cell));
  }
}

/// In the file's own units.
Points values_in(const Table& table, const Layout& layout) {
  Points values(std::ssize(table.rows), std::ssize(layout.values));
  const TableRow first = table.split(table.rows.front());
  for (Eigen::Index i = 0; i < values.rows(); ++i) {
    const TableRow row = table.split(table.rows[static_cast<size_t>(i)]);
    require_no_summary(row);
    for (Eigen::Index j = 0; j < values.cols(); ++j)
      values(i, j) = table.number(row, layout.values[static_cast<size_t>(j)]);
    require_aligned(table, layout, row, first);
  }
  return values;
}

void apply_scales(const Table& table, const Layout& layout, Points& values) {
  for (size_t j = 0; j < layout.values.size(); ++j) {
    for (size_t i = 0; i < table.rows.size(); ++i) {
      double& value = values(static_cast<Eigen::Index>(i), static_cast<Eigen::Index>(j));
      value *= layout.scales[j];
      if (std::abs(value) <= limits::coordinate) continue;
      const TableRow row = table.split(table.rows[i]);
      fail("line {}, column {}: {} is past the limit of {:g} {}", row.line, layout.values[j] + 1,
           in_quotes(row.cell(layout.values[j])), limits::coordinate,
           layout.polar && j == 0 ? "radians" : "mm");
    }
  }
}

/// In the order of their first rows. An empty cell repeats the one above, as under merged cells.
std::vector<RowGroup> row_groups(const Table& table, const Layout& layout, const std::string& file_name) {
  std::vector<RowGroup> groups;
  std::map<std::string, size_t> index_of;
  size_t current = 0;
  for (size_t i = 0; i < table.rows.size(); ++i) {
    const TableLine& line = table.rows[i];
    if (layout.group) {
      const std::string_view name = table.split(line).cell(*layout.group);
      if (name.empty() && i == 0) {
        fail("line {}, column {}: the cell is empty; name the outline", line.number, *layout.group + 1);
      }
      if (!name.empty()) current = index_of.try_emplace(decomposed(name), groups.size()).first->second;
      if (current == groups.size()) groups.push_back({std::string(name)});
    } else if (i == 0 || (layout.group_by_blank_rows && line.after_blank)) {
      current = groups.size();
      groups.push_back({layout.group_by_blank_rows ? fmt::format("{}-{}", file_name, current) : file_name});
    }
    if (groups.size() > limits::objects)
      fail("there are more outlines than the limit of {}", limits::objects);
    groups[current].rows.push_back(static_cast<Eigen::Index>(i));
  }
  for (const RowGroup& group : groups) {
    if (group.rows.size() >= 3) continue;
    fail("line {}: an outline needs three points or more, but {} has {}{}",
         table.rows[static_cast<size_t>(group.rows.front())].number, in_quotes(group.name), group.rows.size(),
         layout.group ? "; if it belongs to another, spell both names alike" : "");
  }
  return groups;
}

/// A first row such as "12. 0." above one side of an airfoil.
void require_both_sides(const Table& table, const Points& values) {
  const Eigen::Index count = values.rows() - 1;
  if (table.width != 2 || count < 3) return;
  const double counted = values.row(0).maxCoeff();
  if (values.row(0).minCoeff() != 0 || counted < 3 || counted != std::floor(counted)) return;
  const bool unit_chord = values.bottomRows(count).cwiseAbs().maxCoeff() <= 1.1;
  if (!unit_chord && !(table.rows[1].after_blank && counted == static_cast<double>(count))) return;
  const Values steps = values.col(0).tail(count - 1) - values.col(0).segment(1, count - 1);
  if (steps.minCoeff() < 0 && steps.maxCoeff() > 0 && counted != static_cast<double>(count)) return;
  fail(
      "line {}: as in Lednicer's layout, this counts {} upper and {} lower points, so they are an open "
      "curve, "
      "not an outline; add the other side, or remove this line if the points do close",
      table.rows.front().number, values(0, 0), values(0, 1));
}

/// Lednicer's layout counts the points of the upper and the lower side in its first row, and runs each
/// from the leading edge. The rows in Selig's order, round the nose; empty for any other table.
std::vector<Eigen::Index> lednicer_order(const Table& table, const Points& values) {
  const Eigen::Index count = values.rows() - 1;
  if (table.width != 2 || count < 6) return {};
  const double upper = values(0, 0);
  const double lower = values(0, 1);
  if (std::min(upper, lower) < 3 || upper != std::floor(upper) || lower != std::floor(lower)) return {};
  std::vector<Eigen::Index> turns;  // where x falls back
  for (Eigen::Index i = 2; i <= count; ++i) {
    if (values(i, 0) < values(i - 1, 0) - 0.5 * std::abs(values(count, 0) - values(1, 0))) turns.push_back(i);
  }
  if (turns.size() != 1 || values(count, 0) <= values(1, 0)) return {};
  const Eigen::Index second = turns.front();
  if (upper != static_cast<double>(second - 1) || lower != static_cast<double>(count + 1 - second)) {
    if (values.bottomRows(count).cwiseAbs().maxCoeff() > 1.1 && !table.rows[1].after_blank) return {};
    fail(
        "line {}: as in Lednicer's layout, this counts {} upper and {} lower points, but there are {} and "
        "{}; correct it",
        table.rows.front().number, upper, lower, second - 1, count + 1 - second);
  }
  std::vector<Eigen::Index> order;
  for (Eigen::Index i = second - 1; i > 0; --i) order.push_back(i);
  for (Eigen::Index i = values.row(second) == values.row(1) ? second + 1 : second; i <= count; ++i)
    order.push_back(i);
  return order;
}

/// A blank row is only a gap, unless the points before it close up and the next lies farther off.
void require_one_outline(const Table& table, const Points& points, std::vector<std::string>& warnings) {
  const auto apart = [&](Eigen::Index i, Eigen::Index j) { return (points.row(i) - points.row(j)).norm(); };
  for (Eigen::Index i = 3; i + 3 <= points.rows(); ++i) {
    const TableLine& line = table.rows[static_cast<size_t>(i)];
    if (line.after_blank && apart(i - 1, 0) < apart(i - 1, i)) {
      fail({Error::Kind::ambiguous, "group", "blank"},
           "line {}: the blank row above may start another outline; give `group=blank`, or `group=none` for "
           "one outline",
           line.number);
    }
    if (apart(i - 1, 0) > 0 || apart(i - 2, 0) == 0 || line.after_blank) continue;
    warnings.push_back(
        fmt::format("line {} returns to the first point, but the rows after it are read as the same outline",
                    table.rows[static_cast<size_t>(i) - 1].number));
    return;
  }
}

/// Data frames save the numbers of unnamed columns as a header.
void warn_of_numbered_header(const Table& table, const Layout& layout, std::vector<std::string>& warnings) {
  if (layout.header.line != 0 || table.rows.size() < 2) return;
  const TableRow first = table.split(table.rows[0]);
  const TableRow second = table.split(table.rows[1]);
  for (size_t i = 0; i < layout.values.size(); ++i) {
    if (first.cell(layout.values[i]) != std::to_string(i)) return;
    if (second.cell(layout.values[i]).find(table.decimal) == std::string_view::npos) return;
  }
  warnings.push_back(
      fmt::format("line {} is read as a point; if it numbers the columns, remove it", first.line));
}

/// An airfoil's name, such as NACA 2412, stands alone above a unit chord.
bool is_named_airfoil(const Table& table, double first_x) {
  if (table.width != 2 || table.headings.size() != 1) return false;
  const TableRow title = table.split(table.headings.front());
  const auto could_be_coordinate = [&](std::string_view cell) {
    return std::abs(number_in_cell(cell, table.decimal).value_or(2)) < 2;
  };
  constexpr double near_trailing_edge = 0.01;  // an airfoil starts at x = 1, give or take a blunt edge
  return std::abs(first_x - 1) < near_trailing_edge && std::ranges::none_of(title.cells, could_be_coordinate);
}

}  // namespace

LinedOutlines lined_outlines_in(std::string_view text, const std::string& name, const TableOptions& options) {
  Table table = table_of_points(text, options.decimal);
  LinedOutlines result;
  const bool elements = remove_airfoil_notes(table, result.warnings);
  if (options.decimal == 0) table.decimal = find_decimal(table);
  Layout layout = find_layout(table, options, false, result.warnings);
  if (elements && options.group.empty()) layout.group_by_blank_rows = true;
  Points values = values_in(table, layout);
  require_both_sides(table, values);
  std::vector<RowGroup> groups{{name, lednicer_order(table, values)}};
  if (groups.front().rows.empty()) {
    groups = row_groups(table, layout, name);
    if (options.group.empty() && !layout.group && !elements)
      require_one_outline(table, values, result.warnings);
  }
  warn_of_numbered_header(table, layout, result.warnings);
  if (!is_named_airfoil(table, values(groups.front().rows.front(), 0))) {
    result.warnings.insert(result.warnings.begin(), table.warnings.begin(), table.warnings.end());
  }
  apply_scales(table, layout, values);
  if (values.cols() == 3 && values.col(2).isZero(0)) values.conservativeResize(Eigen::NoChange, 2);
  for (const RowGroup& group : groups)
    result.outlines.push_back({{group.name, group.part_of(values)}, group.lines_in(table)});
  return result;
}

PolarOutlines polar_outlines_in(std::string_view text, const std::string& name, const TableOptions& options,
                                const PolarOptions& polar) {
  Table table = table_of_points(text, options.decimal);
  PolarOutlines result{.warnings = table.warnings};
  remove_notes(table, result.warnings);
  if (options.decimal == 0) table.decimal = find_decimal(table);
  const Layout layout = find_layout(table, options, true, result.warnings);
  Points values = values_in(table, layout);
  apply_scales(table, layout, values);
  add_base(table, layout, polar.base, values, result.warnings);
  for (const RowGroup& group : row_groups(table, layout, name)) {
    result.outlines.push_back(
        {group.name, polar_table_of(group.part_of(values), group.lines_in(table), polar, result.warnings)});
  }
  return result;
}

}  // namespace epicycle::detail
