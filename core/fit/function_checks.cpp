#include "fit/function_checks.hpp"

#include <algorithm>
#include <cmath>

#include "epicycle/limits.hpp"
#include "numeric/check.hpp"
#include "numeric/fourier.hpp"

namespace epicycle::detail {

SampleScale scale_of_samples(const Points& samples) {
  const SampleScale scale{diagonal_of(samples), samples.cwiseAbs().maxCoeff()};
  if (scale.size <= scale.noise()) fail("the shape is the single point {}", point_text(row_of(samples, 0)));
  return scale;
}

Vector usable_point(const Vector& point, const std::function<std::string()>& place) {
  for (int axis = 0; axis < 3; ++axis) {
    if (std::abs(point[axis]) <= limits::coordinate) continue;
    if (!std::isfinite(point[axis])) fail("{} is not finite at {}", "xyz"[axis], place());
    fail("{} is {:.3g} at {}: not finite, or past the limit of {:g}", "xyz"[axis], point[axis], place(),
         limits::coordinate);
  }
  return point;
}

void require_period_of_a_turn(const std::function<Vector(double)>& function, const SampleScale& scale,
                              double tolerance, char variable, std::string_view where) {
  // Slopes are compared over a short step, and may differ by a hundredth of the size for each radian.
  constexpr double step = 1e-4;
  constexpr double kink = step / 100;
  const Vector start = function(0);
  const Vector end = function(two_pi);
  const Vector gap = end - start;
  const Vector later_gap = function(two_pi + step) - function(step);
  for (int axis = 0; axis < 3; ++axis) {
    if (std::abs(gap[axis]) > std::max(tolerance / 2, same_point * scale.size) + scale.noise()) {
      fail(
          "{0} is not periodic in {1}{2}: it is {3:.12g} at {1} = 0 but {4:.12g} at {1} = 2 pi; scale {1} so "
          "that the period is 2 pi",
          "xyz"[axis], variable, where, start[axis], end[axis]);
    }
    if (std::abs(later_gap[axis] - gap[axis]) > kink * scale.size + scale.noise()) {
      fail(
          "{0} is not periodic in {1}{2}: its slope at {1} = 2 pi is not that at {1} = 0; scale {1} so that "
          "the period is 2 pi, or for a corner there use {1} modulo 2 pi",
          "xyz"[axis], variable, where);
    }
  }
}

double steepness(const Matrix& coefficients) { return differentiated(coefficients, 1).norm(); }

Matrix without_rounding_noise(const Matrix& coefficients, double scale) {
  return (coefficients.array().abs() <= 2 * epsilon * scale).select(0.0, coefficients);
}

TrigCurve curve_of_series(const Matrix& coefficients) {
  return TrigCurve::from_polygon(coefficients.leftCols(coefficients.col(2).isZero(0) ? 2 : 3),
                                 Basis::fourier);
}

}  // namespace epicycle::detail
