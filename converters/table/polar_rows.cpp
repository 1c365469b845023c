#include "table/polar_rows.hpp"

#include <algorithm>
#include <map>

#include "numeric/check.hpp"
#include "numeric/tolerances.hpp"

namespace epicycle::detail {
namespace {

/// Radians that are read as degrees cover a sliver of the period.
void require_plausible_angles(const Values& angles, double period) {
  const double span = angles.maxCoeff() - angles.minCoeff();
  constexpr double sliver = 1.0 / 50;  // a little more than π/180
  if (span > sliver * period) return;
  constexpr double degrees = 180 / pi;
  fail(
      "the angles span only {:.4g} of {:.4g} degrees; if they are radians, head their column \"angle [rad]\"",
      span * degrees, period * degrees);
}

/// A row past the first turn that is far from the rows on either side of its place in that turn.
std::optional<Index> row_unlike_first_turn(const PolarTable& table) {
  const double start = table.angles.minCoeff();
  std::map<double, double> first_turn;
  for (Index i = 0; i < table.angles.size(); ++i) {
    if (table.angles[i] - start < two_pi - typed_angle) first_turn[table.angles[i] - start] = table.radii[i];
  }
  const double far = (table.radii.maxCoeff() - table.radii.minCoeff()) / 4;
  for (Index i = 0; i < table.angles.size(); ++i) {
    const double place = wrapped(table.angles[i] - start + typed_angle);
    const auto next = first_turn.upper_bound(place);
    const auto [angle, before] = *std::prev(next);
    const bool same_place = place - angle <= 2 * typed_angle;
    const double after = same_place ? before : (next == first_turn.end() ? first_turn.begin() : next)->second;
    const double allowed = same_place ? rounding_noise * before : far;
    if (table.radii[i] < std::min(before, after) - allowed ||
        table.radii[i] > std::max(before, after) + allowed)
      return i;
  }
  return std::nullopt;
}

/// A table in a crank's degrees would be wound twice round the cam.
void require_one_turn(const PolarTable& table, const std::vector<int>& lines, double cycle,
                      std::vector<std::string>& warnings) {
  const double turns = (table.angles.maxCoeff() - table.angles.minCoeff()) / two_pi;
  constexpr double overlap = 0.1;  // of a turn: a measurement may run on past its start
  if (turns <= 1 + overlap) return;
  const double span = turns * cycle * 180 / pi;
  const double whole = 360 * std::ceil(span / 360 - typed_angle);
  if (const auto row = row_unlike_first_turn(table)) {
    fail({Error::Kind::ambiguous, "cycle", whole * pi / 180},
         "line {}: the angles span {:.6g} degrees, and this row disagrees with the first turn; if the cam "
         "turns once "
         "in {:g}, give `cycle={:g}`",
         lines[static_cast<size_t>(*row)], span, whole, whole);
  }
  warnings.push_back(
      fmt::format("the angles span {:.6g} degrees, which is read as more than one turn of the cam; "
                  "`cycle={:g}` makes it one",
                  span, whole));
}

}  // namespace

void add_base(const Table& table, const Layout& layout, std::optional<double> base, Points& values,
              std::vector<std::string>& warnings) {
  const Label label = layout.label(layout.values[1]);
  const bool lift = likeness(label, Role::lift) > 0;
  if (lift && !base) {
    fail({Error::Kind::invalid, "base"},
         "line {}: {} is a lift, not a radius; give the base circle's radius with `base`", layout.header.line,
         in_quotes(label.text));
  }
  if (base && !lift && likeness(label, Role::radius) > 0) {
    warnings.push_back(fmt::format("{} is read as the lift above the base circle", in_quotes(label.text)));
  }
  if (base) require_finite(*base, "the base radius");
  values.col(1).array() += base.value_or(0);
  Eigen::Index row = 0;
  if (const double least = values.col(1).minCoeff(&row); least <= 0) {
    fail({Error::Kind::invalid, "base"}, "line {}: the radius must be positive, not {:g} mm; {}",
         table.rows[static_cast<size_t>(row)].number, least,
         base ? "give a larger `base`" : "for a table of lifts, give the base circle's radius with `base`");
  }
}

PolarTable polar_table_of(const Points& rows, const std::vector<int>& lines, const PolarOptions& polar,
                          std::vector<std::string>& warnings) {
  const double pace = two_pi / polar.cycle;
  if (!(pace > 0) || !std::isfinite(pace * rows.col(0).cwiseAbs().maxCoeff())) {
    fail({Error::Kind::usage, "cycle"}, "`cycle` must be a positive angle, not {:g} degrees",
         polar.cycle * 180 / pi);
  }
  require_plausible_angles(rows.col(0), polar.period / pace);
  PolarTable table{pace * rows.col(0), rows.col(1), polar.period};
  require_one_turn(table, lines, polar.cycle, warnings);
  return table;
}

}  // namespace epicycle::detail
