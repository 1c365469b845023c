#include "table/radius_table.hpp"

#include <algorithm>

#include "epicycle/limits.hpp"
#include "forms/polar/surface/surface_data.hpp"
#include "numeric/check.hpp"
#include "numeric/tolerances.hpp"
#include "text/units.hpp"

namespace epicycle::detail {
namespace {

using RadiusCell = RadiusCells::Cell;

/// In radians: 1.571 and 6.283, as a table rounds them, are a quarter turn and a full one.
constexpr double rounded_radians = 5e-4;

double radians_in_unit_of(const Label& label) {
  if (counts_radians(label)) return 1;
  if (label.unit.empty() || is_degrees(label.unit)) return pi / 180;
  fail("the unit of {} is neither deg nor rad; write one of them in the header", in_quotes(label.text));
}

/// `other` is the table's other length, whose unit serves for one that has none.
double millimetres_in_unit_of(const Label& label, const Label& other, const std::string& units,
                              std::vector<std::string>& warnings) {
  const std::optional<double> own = length_unit(label.unit);
  if (!units.empty()) {
    if (!own || own == millimetres_in(units)) return millimetres_in(units);
    fail({Error::Kind::invalid, "units"},
         "{} has its own unit, which is not {}; leave out `units`, or correct the header",
         in_quotes(label.text), in_quotes(units));
  }
  const double scale = own.value_or(length_unit(other.unit).value_or(1));
  if (!own && (!label.unit.empty() || scale != 1)) {
    warnings.push_back(fmt::format("{} names no known unit, so 1 is read as {} mm; `units` names one",
                                   in_quotes(label.text), scale));
  }
  return scale;
}

/// A title such as "All lengths in inches" is prose, and too loose to act on.
void warn_of_unit_in_title(const Table& table, std::vector<std::string>& warnings) {
  for (const TableLine& line : table.headings) {
    const std::vector<std::string> words = words_of(line.text);
    if (words.empty() || length_unit(words.back()).value_or(1) == 1) continue;
    warnings.push_back(
        fmt::format("line {} mentions {}, but lengths are read as mm; `units` names their unit", line.number,
                    in_quotes(words.back())));
    return;
  }
}

void require_radius_cell(const RadiusCell& cell, bool spherical, bool based) {
  if (!(cell.radius > 0)) {
    fail({Error::Kind::invalid, "base"}, "line {}: the radius must be positive, not {:g} mm; {}", cell.line,
         cell.radius,
         based ? "give a larger `base`" : "for a table of lifts, give the base radius with `base`");
  }
  if (std::max({std::abs(cell.angle), std::abs(cell.level), cell.radius}) > limits::coordinate)
    fail("line {}: a number is past the limit of {:g}", cell.line, limits::coordinate);
  if (spherical && std::abs(cell.level) > pi / 2) {
    fail(
        "line {}: latitudes run from -90 to 90 degrees, not to {:.6g}; take an angle from the pole from 90, "
        "and keep the order of angle, latitude and radius",
        cell.line, cell.level * 180 / pi);
  }
}

/// To radians of the cam, and millimetres.
void scale_radius_cells(RadiusCells& read, bool spherical, const std::string& units,
                        const PolarOptions& polar, std::vector<std::string>& warnings) {
  if (likeness(read.radius, Role::lift) > 0 && !polar.base) {
    fail({Error::Kind::invalid, "base"}, "{} is a lift, not a radius; give the base radius with `base`",
         in_quotes(read.radius.text));
  }
  if (polar.base) require_finite(*polar.base, "the base radius");
  if (spherical && read.level.unit.empty()) read.level.unit = read.angle.unit;
  const double angle = radians_in_unit_of(read.angle) * (two_pi / polar.cycle);
  const double level = spherical ? radians_in_unit_of(read.level)
                                 : millimetres_in_unit_of(read.level, read.radius, units, warnings);
  const double radius = millimetres_in_unit_of(read.radius, read.level, units, warnings);
  const double near_pole = level == 1 ? rounded_radians : typed_angle;
  for (RadiusCell& cell : read.cells) {
    cell = {angle * cell.angle, level * cell.level, radius * cell.radius + polar.base.value_or(0), cell.line};
    if (spherical && std::abs(std::abs(cell.level) - pi / 2) < near_pole)
      cell.level = std::copysign(pi / 2, cell.level);
    require_radius_cell(cell, spherical, polar.base.has_value());
  }
}

/// Moves the cells that repeat the first angle, a period later, onto it. Says if there were any.
bool fold_repeated_angle(std::vector<RadiusCell>& cells, double period, double slack) {
  const double first = std::ranges::min_element(cells, {}, &RadiusCell::angle)->angle;
  bool repeated = false;
  for (RadiusCell& cell : cells) {
    if (cell.angle - first < period - slack) continue;
    if (!(cell.angle - first <= period + slack)) {
      fail({Error::Kind::ambiguous, "cycle"},
           "line {}: the angles span more than {:.6g} degrees of the surface; leave out those that repeat, "
           "or give "
           "the table's angle for one turn with `cycle`",
           cell.line, period * 180 / pi);
    }
    cell.angle = first;
    repeated = true;
  }
  return repeated;
}

std::vector<double> distinct_places(const std::vector<RadiusCell>& cells, double RadiusCell::*place) {
  std::vector<double> found;
  found.reserve(cells.size());
  for (const RadiusCell& cell : cells) found.push_back(cell.*place);
  std::ranges::sort(found);
  found.erase(std::unique(found.begin(), found.end()), found.end());
  return found;
}

Matrix radii_on_grid(const std::vector<RadiusCell>& cells, const std::vector<double>& angles,
                     const std::vector<double>& levels, bool spherical) {
  at_place("the table's angles and levels make too large a grid",
           [&] { require_polar_net_size(std::ssize(angles), std::ssize(levels)); });
  const auto place_text = [&](Index i, Index j) {
    return fmt::format("the angle {:.10g} and the {} {:.10g}", angles[i] * 180 / pi,
                       spherical ? "latitude" : "height", levels[j] * (spherical ? 180 / pi : 1));
  };
  Matrix radii = Matrix::Zero(std::ssize(angles), std::ssize(levels));
  Eigen::MatrixXi lines(radii.rows(), radii.cols());
  for (const RadiusCell& cell : cells) {
    const Index i = std::ranges::lower_bound(angles, cell.angle) - angles.begin();
    const Index j = std::ranges::lower_bound(levels, cell.level) - levels.begin();
    if (radii(i, j) > 0 && std::abs(radii(i, j) - cell.radius) > rounding_noise * cell.radius) {
      fail("line {}: the radius at {} is {:.10g} mm, but line {} gives it as {:.10g}; keep one", cell.line,
           place_text(i, j), cell.radius, lines(i, j), radii(i, j));
    }
    radii(i, j) = cell.radius;
    lines(i, j) = cell.line;
  }
  for (Index j = 0; j < radii.cols(); ++j) {
    // A pole need be given only once.
    const double fill = spherical && std::abs(levels[j]) == pi / 2 ? radii.col(j).maxCoeff() : 0;
    radii.col(j) = (radii.col(j).array() > 0).select(radii.col(j), fill);
    if (Index i = 0; radii.col(j).minCoeff(&i) == 0)
      fail("there is no radius at {}; give one for every pair of them that the table has", place_text(i, j));
  }
  return radii;
}

int periods_in_a_turn(const PolarOptions& polar) {
  if (!(polar.cycle > 0) || !std::isfinite(two_pi / polar.cycle) || !std::isfinite(polar.cycle))
    fail({Error::Kind::usage, "cycle"}, "`cycle` must be a positive angle, not {:g} degrees",
         polar.cycle * 180 / pi);
  const double count = std::round(two_pi / polar.period);
  constexpr double typed_period = 1e-5;  // of a turn, as for 51.4286 degrees
  if (!(count >= 1 && count <= most_polar_radii &&
        std::abs(count * polar.period / two_pi - 1) < typed_period)) {
    fail({Error::Kind::usage, "period"}, "`period` must divide a full turn, and {:g} degrees do not",
         polar.period * 180 / pi);
  }
  return static_cast<int>(count);
}

}  // namespace

bool counts_radians(const Label& label) { return is_radians(label.unit) || lower_case(label.text) == "rad"; }

bool angles_go_round(const std::vector<double>& angles, double period) {
  constexpr double alike = 1.5;  // less than a whole step missing
  double widest = 0;
  for (size_t i = 1; i < angles.size(); ++i) widest = std::max(widest, angles[i] - angles[i - 1]);
  return angles.size() > 2 && angles.front() + period - angles.back() <= alike * widest;
}

RadiusTable radius_table_in(std::string_view text, PolarBasis basis, const TableOptions& options,
                            const PolarOptions& polar) {
  if (!options.group.empty() && options.group != "none")
    fail({Error::Kind::usage, "group"}, "a table holds one surface; leave out `group`");
  const int periods = periods_in_a_turn(polar);
  const double period = two_pi / periods;
  const bool spherical = basis == PolarBasis::spherical;
  // The decimal mark is left for later, since notes must have no say in it.
  Table table = split_table(text, options.decimal != 0 ? options.decimal : '.');
  if (table.rows.empty())
    fail("there are no rows of numbers; write a matrix of radii, or three numbers to a line");
  RadiusTable result{{}, {basis}};
  RadiusCells read = radius_cells_in(table, basis, options, polar.cycle / periods, result.warnings);
  if (read.cells.empty()) fail("the table holds no radius");
  if (options.units.empty() && read.radius.unit.empty() && !length_unit(read.level.unit))
    warn_of_unit_in_title(table, result.warnings);
  scale_radius_cells(read, spherical, options.units, polar, result.warnings);

  const bool repeated = fold_repeated_angle(read.cells, period,
                                            counts_radians(read.angle) ? rounded_radians : 1e3 * typed_angle);
  const std::vector<double> angles = distinct_places(read.cells, &RadiusCell::angle);
  const std::vector<double> levels = distinct_places(read.cells, &RadiusCell::level);
  const Matrix radii = radii_on_grid(read.cells, angles, levels, spherical);
  require_polar_net_size(periods * radii.rows(), radii.cols());
  RadiusGrid& grid = result.grid;
  grid.levels = to_values(levels);
  grid.radii = radii.replicate(periods, 1);
  grid.angles.resize(grid.radii.rows());
  for (int k = 0; k < periods; ++k)
    grid.angles.segment(k * radii.rows(), radii.rows()) = to_values(angles).array() + k * period;
  grid.closed = repeated || periods > 1 || angles_go_round(angles, period);
  if (!grid.closed) {
    result.warnings.push_back(
        fmt::format("the angles cover only {:.6g} to {:.6g} degrees, so the surface is open; to close it, "
                    "repeat the first "
                    "angle's radii a turn later, or give `period`; head radians \"angle [rad]\"",
                    angles.front() * 180 / pi, angles.back() * 180 / pi));
  }
  return result;
}

}  // namespace epicycle::detail
