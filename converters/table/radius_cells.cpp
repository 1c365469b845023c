#include <algorithm>
#include <array>

#include "forms/polar/surface/surface_data.hpp"
#include "numeric/check.hpp"
#include "table/cells.hpp"
#include "table/notes.hpp"
#include "table/radius_table.hpp"
#include "text/text.hpp"
#include "text/units.hpp"

namespace epicycle::detail {
namespace {

bool has_word_of(const std::vector<std::string>& words, std::initializer_list<std::string_view> names) {
  return std::ranges::any_of(words,
                             [&](std::string_view word) { return std::ranges::count(names, word) > 0; });
}

bool names_latitude(const Label& label) {
  return has_word_of(label.words, {"latitude", "lat", "elevation", "el"});
}
bool names_height(const Label& label) { return has_word_of(label.words, {"height", "z", "h", "axial"}); }
bool names_level(const Label& label) {
  return names_latitude(label) || names_height(label) || has_word_of(label.words, {"level"});
}
bool names_turn(const Label& label) {
  return !names_level(label) && (likeness({.words = label.words}, Role::angle) > 0 ||
                                 has_word_of(label.words, {"longitude", "lon", "azimuth", "az"}));
}
bool names_radius(const Label& label) {
  return likeness(label, Role::radius) + likeness(label, Role::lift) > 0;
}

void require_level_of(PolarBasis basis, const Label& label, int line) {
  const bool spherical = basis == PolarBasis::spherical;
  const bool latitude = has_word_of(label.words, {"latitude", "lat"});
  if (spherical ? !names_height(label) || names_latitude(label) : !latitude) return;
  fail({Error::Kind::ambiguous, std::string(polar_basis_name(basis))},
       "line {}: {} names a {}; fit it with `{}=true`, or correct the header", line, in_quotes(label.text),
       spherical ? "height" : "latitude", spherical ? "cylindrical" : "spherical");
}

using ColumnTriple = std::array<size_t, 3>;

ColumnTriple asked_radius_columns(const Table& table, const Header& header,
                                  const std::vector<std::string>& names) {
  if (names.size() != 3)
    fail("name three columns: angle, latitude or height, and radius; not {}", names.size());
  ColumnTriple columns{};
  for (size_t i = 0; i < columns.size(); ++i) {
    const std::string_view name = trimmed(names[i]);
    const double number = std::ranges::all_of(name, is_digit) ? parse_number(name).value_or(0) : 0;
    const std::vector<size_t> found = number >= 1 && number <= static_cast<double>(table.width)
                                          ? std::vector{static_cast<size_t>(number) - 1}
                                          : columns_named(header, name);
    if (found.size() != 1)
      fail("there is no one column {}; give a number from 1 to {}", in_quotes(name), table.width);
    if (std::count(columns.begin(), columns.begin() + static_cast<Index>(i), found[0]) > 0)
      fail("column {} is named twice; name different ones", found[0] + 1);
    columns.at(i) = found[0];
  }
  return columns;
}

/// By their names; those that have none, in the order of angle, level and radius.
ColumnTriple found_radius_columns(const Table& table, const Header& header,
                                  std::vector<std::string>& warnings) {
  std::vector<size_t> free(table.width);
  for (size_t i = 0; i < free.size(); ++i) free[i] = i;
  const std::array tests{names_turn, names_level, names_radius};
  std::array<std::optional<size_t>, 3> named{};
  for (size_t role = 0; role < tests.size(); ++role) {
    const auto fits = [&](size_t i) { return i < header.labels.size() && tests.at(role)(header.labels[i]); };
    if (std::ranges::count_if(free, fits) != 1) continue;
    named.at(role) = *std::ranges::find_if(free, fits);
    std::erase_if(free, fits);
  }
  if (table.width != 3 && free.size() + 3 != table.width) {
    fail({Error::Kind::ambiguous, "columns"},
         "there are {} columns, and no header says which hold the angle, the latitude or height, and the "
         "radius; "
         "choose with `columns`",
         table.width);
  }
  ColumnTriple columns{};
  size_t taken = 0;
  for (size_t role = 0; role < columns.size(); ++role) {
    const std::optional<size_t> column = named.at(role);
    columns.at(role) = column ? *column : free[taken++];
  }
  if (!named[1] && header.line != 0) {
    warnings.push_back(
        fmt::format("column {} is read as the angle round the axis, and {} as the latitude or "
                    "height; `columns` overrides this",
                    columns[0] + 1, columns[1] + 1));
  }
  return columns;
}

RadiusCells cells_of_rows(const Table& table, PolarBasis basis, const TableOptions& options,
                          std::vector<std::string>& warnings) {
  const Header header = find_header(table, options.columns);
  const ColumnTriple columns = options.columns.empty() ? found_radius_columns(table, header, warnings)
                                                       : asked_radius_columns(table, header, options.columns);
  const auto label = [&](size_t i) { return i < header.labels.size() ? header.labels[i] : Label{}; };
  RadiusCells result{{}, label(columns[0]), label(columns[1]), label(columns[2])};
  if (options.columns.empty()) require_level_of(basis, result.level, header.line);
  result.cells.reserve(table.rows.size());
  const TableRow first = table.split(table.rows.front());
  for (const TableLine& line : table.rows) {
    const TableRow row = table.split(line);
    result.cells.push_back({table.number(row, columns[0]), table.number(row, columns[1]),
                            table.number(row, columns[2]), row.line});
    if (row.count_numbers() == first.count_numbers() || row.cells.size() == first.cells.size()) continue;
    fail(
        "line {} has {} numbers, but line {} has {}; make the rows alike, and keep separators out of numbers",
        row.line, row.count_numbers(), first.line, first.count_numbers());
  }
  return result;
}

/// The line along the top of a matrix.
struct MatrixEdge {
  TableRow numbers;  ///< from cell 1, as in the rows
  std::string corner{};
};

/// Without a corner the line is one cell short. Where spaces part the cells, a label may be several words.
std::optional<MatrixEdge> matrix_edge_in(const Table& table, const TableLine& line, size_t width) {
  MatrixEdge edge{table.split_heading(line)};
  std::vector<std::string_view>& cells = edge.numbers.cells;
  if (width < 3 || cells.size() < 2) return std::nullopt;
  for (std::string_view& cell : cells) {
    const std::string_view bare = trimmed(cell.substr(0, cell.rfind("\u00B0")));
    if (cell.ends_with("\u00B0") && is_number_cell(bare)) cell = bare;
  }
  auto first = table.separator == ' ' ? std::ranges::find_if(cells, is_number_cell) : cells.begin() + 1;
  if (is_number_cell(cells[0])) {
    // A zero in the corner is the habit of programs that save only numbers.
    const bool zero = cells.size() == width && width > 3 && number_in_cell(cells[0], '.') == 0;
    if (!zero && cells.size() + 1 != width) return std::nullopt;
    first = cells.begin() + (zero ? 1 : 0);
  }
  for (auto cell = cells.begin(); cell != first; ++cell) edge.corner += std::string(*cell) + ' ';
  cells.erase(cells.begin(), first);
  // One bad cell among many must be refused as that.
  const size_t numbers = edge.numbers.count_numbers();
  if (cells.size() + 1 < width || (numbers < cells.size() && (numbers < 3 || 2 * numbers < cells.size())))
    return std::nullopt;
  cells.insert(cells.begin(), "");
  return edge;
}

/// Takes it from the rows, or finds it as the last heading.
std::optional<MatrixEdge> take_matrix_edge(Table& table, std::vector<std::string>& warnings) {
  if (table.rows.size() < 2) return std::nullopt;
  const size_t width = std::max(table.width, table.split(table.rows[1]).cells.size());
  std::optional<MatrixEdge> edge = matrix_edge_in(table, table.rows[0], width);
  if (!edge || is_number_cell(trimmed(edge->corner))) {
    // A title that ends in two numbers must not pass for one.
    if (!table.headings.empty() && (width > 3 || table.separator != ' ')) {
      if (auto heading = matrix_edge_in(table, table.headings.back(), width)) return heading;
    }
    if (!edge || table.header) return std::nullopt;
    warnings.push_back(fmt::format("line {} is read as the top edge of a matrix", edge->numbers.line));
  }
  table.rows.erase(table.rows.begin());
  return edge;
}

/// Whether the angles run along the top, as the corner's label or else the numbers themselves show.
bool has_angles_on_top(const MatrixEdge& edge, std::vector<double> top, std::vector<double> side,
                       double period, std::vector<std::string>& warnings) {
  const size_t slash = edge.corner.find('\\');
  std::vector<std::string> words = words_of(edge.corner.substr(0, slash));
  std::erase_if(words, [](const std::string& word) { return is_degrees(word) || is_radians(word); });
  const bool side_turns = names_turn({.words = words});
  const bool side_named = side_turns || (names_level({.words = words}) && !has_word_of(words, {"angle"}));
  if (side_named && slash != std::string::npos) return !side_turns;
  std::ranges::sort(top);
  std::ranges::sort(side);
  const auto round = [&](const std::vector<double>& angles) {
    return angles_go_round(angles, period) && angles.back() - angles.front() < 1.01 * period;
  };
  if (round(top) != round(side)) return round(top);
  if (side_named) return !side_turns;
  if (round(top)) {
    fail(
        {Error::Kind::ambiguous},
        "line {}: the angles could run along the top or down the side; write angle\\level in the corner cell "
        "if they run down, or else level\\angle",
        edge.numbers.line);
  }
  warnings.push_back(fmt::format(
      "line {} is read as the angles; angle\\level in its corner cell says that they run down the side",
      edge.numbers.line));
  return true;
}

/// The corner speaks for all three: its unit of angle, its unit of length, and perhaps a lift.
void label_by_corner(RadiusCells& result, const std::string& corner, PolarBasis basis, int line) {
  const std::vector<std::string> words = words_of(corner);
  result.angle = result.level = result.radius = {std::string(trimmed(corner)), words};
  require_level_of(basis, result.level, line);
  for (size_t i = 0; i < words.size(); ++i) {
    if (is_radians(words[i])) result.angle.unit = words[i];
    const bool marked = corner.find("in]") != corner.npos || corner.find("in)") != corner.npos;
    if (length_unit(words[i]) && (words[i] != "in" || marked || i + 1 == words.size()))
      result.radius.unit = words[i];
  }
  result.level.unit = basis == PolarBasis::spherical ? result.angle.unit : result.radius.unit;
}

RadiusCells cells_of_matrix(const Table& table, const MatrixEdge& edge, PolarBasis basis, double period,
                            std::vector<std::string>& warnings) {
  RadiusCells result;
  label_by_corner(result, edge.corner, basis, edge.numbers.line);
  std::vector<double> top(edge.numbers.cells.size() - 1);
  require_polar_net_size(std::ssize(top), std::ssize(table.rows));
  for (size_t j = 0; j < top.size(); ++j) top[j] = table.number(edge.numbers, j + 1);
  std::vector<double> side(table.rows.size());
  for (size_t i = 0; i < side.size(); ++i) side[i] = table.number(table.split(table.rows[i]), 0);
  const double unit = counts_radians(result.angle) ? 1 : pi / 180;
  const bool on_top = has_angles_on_top(edge, top, side, period / unit, warnings);
  for (size_t i = 0; i < side.size(); ++i) {
    const TableRow row = table.split(table.rows[i]);
    if (row.cells.size() > top.size() + 1) {
      fail("line {} has {} radii, but line {} has {} numbers above them; keep separators out of numbers",
           row.line, row.cells.size() - 1, edge.numbers.line, top.size());
    }
    for (size_t j = 0; j < top.size(); ++j) {
      const double level = on_top ? side[i] : top[j];
      const bool pole = basis == PolarBasis::spherical && std::abs(level * unit) == pi / 2;
      if (pole && row.cell(j + 1).empty() && (on_top || table.separator != ' ')) continue;
      result.cells.push_back({on_top ? top[j] : side[i], level, table.number(row, j + 1), row.line});
    }
  }
  return result;
}

}  // namespace

RadiusCells radius_cells_in(Table& table, PolarBasis basis, const TableOptions& options, double period,
                            std::vector<std::string>& warnings) {
  const std::optional<MatrixEdge> edge =
      options.columns.empty() ? take_matrix_edge(table, warnings) : std::nullopt;
  for (const std::string& warning : table.warnings) {
    if (!edge || !warning.starts_with(fmt::format("line {} ", edge->numbers.line)))
      warnings.push_back(warning);
  }
  remove_notes(table, warnings);
  if (options.decimal == 0) table.decimal = find_decimal(table);
  if (edge) return cells_of_matrix(table, *edge, basis, period, warnings);
  if (table.width < 3) {
    fail("line {}: a surface needs rows of angle, {} and radius, or a matrix of radii, not {} columns",
         table.rows.front().number, basis == PolarBasis::spherical ? "latitude" : "height", table.width);
  }
  return cells_of_rows(table, basis, options, warnings);
}

}  // namespace epicycle::detail
