#include "modelling/wall/thickness_field.hpp"

#include "epicycle/limits.hpp"
#include "numeric/check.hpp"
#include "numeric/fourier.hpp"
#include "numeric/tolerances.hpp"

namespace epicycle::detail {
namespace {

const Matrix& checked_table(const Thickness& thickness) {
  const Matrix& table = thickness.table;
  if (table.size() == 0) fail("the table of thicknesses is empty");
  require_thickness_size(table.rows(), table.cols());
  for (const double value : table.reshaped()) {
    require_finite(value, "a thickness");
    if (std::abs(value) > limits::coordinate)
      fail("a thickness of {:.9g} mm is past the limit of {:g} mm", value, limits::coordinate);
  }
  if (thickness.periods < 1 || thickness.periods > most_thickness_periods) {
    fail({Error::Kind::usage, "periods"}, "`periods` must be from 1 to {}, not {}", most_thickness_periods,
         thickness.periods);
  }
  return table;
}

/// How many of the rows count: a last one that lies a period after the first only repeats it.
Index rows_in_a_period(const Matrix& table, const Values& angles, int periods, const char* row) {
  const Index count = table.rows();
  if (angles.size() == 0) return count;
  if (angles.size() != count)
    fail("the table has {} {}s of thicknesses, but {} angles for them", count, row, angles.size());
  require_finite(angles, "angles");
  for (Index i = 1; i < count; ++i) {
    if (angles[i] > angles[i - 1]) continue;
    fail("the angles of the table's {}s must rise, but {:.6g} degrees follows {:.6g}", row,
         angles[i] * 180 / pi, angles[i - 1] * 180 / pi);
  }
  constexpr double rounded_period = 2e-5;  // of itself: 360/7 degrees, typed with three decimals
  const double covered = (angles[count - 1] - angles[0]) * periods / two_pi;
  if (covered < 1 - rounded_period) return count;
  if (covered > 1 + rounded_period) {
    fail("the table's {}s cover {:.6g} degrees, which is more than their period of {:.6g}", row,
         covered * 360 / periods, 360.0 / periods);
  }
  if (!table.row(count - 1).isApprox(table.row(0), same_shape))
    fail("the table's last {} lies a period after its first, but has other thicknesses; make them equal",
         row);
  return count - 1;
}

Matrix series_in_a_period(const Matrix& values, Index count, const Values& angles, int periods) {
  return periodic_series_through(values.topRows(count),
                                 angles.size() == 0 ? angles : Values(periods * angles.head(count)));
}

/// Between crowded angles with unlike values the arcsine is steep, and swings so far elsewhere that the
/// thickness would run to and fro through its whole range.
void require_calm(const Matrix& phase) {
  constexpr double widest_arcsine = 3 * pi;
  const Matrix along_u = synthesise(phase, 2 * phase.rows());
  if (synthesise(along_u.transpose(), 2 * phase.cols()).cwiseAbs().maxCoeff() <= widest_arcsine) return;
  fail(
      "the table's angles are too uneven for a smooth thickness; spread them over the period, in degrees, or "
      "add values in the widest gap");
}

}  // namespace

void require_thickness_size(Index rows, Index columns) {
  if (std::max(rows, columns) <= most_thickness_values) return;
  fail("the table of thicknesses is past the limit of {0} rows and {0} columns", most_thickness_values);
}

ThicknessField::ThicknessField(const Thickness& thickness)
    : range_(checked_table(thickness)), periods_{thickness.periods, 1} {
  const Matrix& table = thickness.table;
  const Index rows = rows_in_a_period(table, thickness.angles_u, thickness.periods, "row");
  const Index columns = rows_in_a_period(table.transpose(), thickness.angles_v, 1, "column");
  const Matrix along_u =
      series_in_a_period(range_.arcsines(table), rows, thickness.angles_u, thickness.periods);
  phase_ = series_in_a_period(along_u.transpose(), columns, thickness.angles_v, 1).transpose();
  if (constant()) phase_ = Matrix::Zero(1, 1);
  if (thickness.angles_u.size() + thickness.angles_v.size() > 0) require_calm(phase_);
}

ThicknessField ThicknessField::swapped() const {
  ThicknessField result = *this;
  result.phase_.transposeInPlace();
  std::swap(result.periods_[0], result.periods_[1]);
  return result;
}

Index ThicknessField::waves(int axis) const {
  // The sine of a wave of amplitude π/2 has strong overtones up to the third.
  return Index{3} * periods_[axis] * ((axis == 0 ? phase_.rows() : phase_.cols()) / 2);
}

Matrix ThicknessField::at(const Values& u, double v) const {
  Matrix result = Matrix::Zero(u.size(), 3);
  result.col(0).setConstant(range_.middle);
  if (constant()) return result;
  const Matrix waves = harmonics_at(Values::Constant(1, periods_[1] * v), phase_.cols() / 2).transpose();
  Matrix series(phase_.rows(), 3);
  series.col(0) = phase_ * waves;
  series.col(1) = periods_[0] * differentiated(series.col(0), 1);
  // Differentiating the waves is the transpose of differentiating their coefficients, and so its negative.
  series.col(2) = phase_ * (-periods_[1] * differentiated(waves, 1));
  const Matrix phase = evaluate_series(series, Values(periods_[0] * u));
  for (Index i = 0; i < u.size(); ++i) {
    const double slope = range_.half * std::cos(phase(i, 0));
    result.row(i) << range_.middle + range_.half * std::sin(phase(i, 0)), slope * phase(i, 1),
        slope * phase(i, 2);
  }
  return result;
}

}  // namespace epicycle::detail
