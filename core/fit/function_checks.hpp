#pragma once

#include <algorithm>
#include <string_view>

#include "epicycle/trig_curve.hpp"
#include "numeric/tolerances.hpp"

/// What fits of functions share: checks of what goes in, and tidying of what comes out.
namespace epicycle::detail {

struct SampleScale {
  double size = 0;       ///< the diagonal of the box
  double magnitude = 0;  ///< the largest coordinate
  /// What rounding alone may do to a point.
  double noise() const { return 32 * epsilon * magnitude; }
  /// The default tolerance of a fit.
  double finest() const { return std::max(rounding_noise * size, noise()); }
};
/// Throws Error if the samples are all one point.
SampleScale scale_of_samples(const Points& samples);

/// The point, if every coordinate is finite and within the limit. Else throws Error with `place`, as "t = 2".
Vector usable_point(const Vector& point, const std::function<std::string()>& place);

/// Throws Error unless the function ends at 2π as it starts at 0, and carries on in the same direction.
/// `where` follows the variable's name in the message, and may be empty.
void require_period_of_a_turn(const std::function<Vector(double)>& function, const SampleScale& scale,
                              double tolerance, char variable, std::string_view where = {});

/// About the size of the derivative, which multiplies the rounding of the parameter.
double steepness(const Matrix& coefficients);
/// Zeroes the coefficients that rounding explains, in a function of this magnitude and steepness.
Matrix without_rounding_noise(const Matrix& coefficients, double scale);

/// From three columns; a plane curve if z is zero.
TrigCurve curve_of_series(const Matrix& coefficients);

}  // namespace epicycle::detail
