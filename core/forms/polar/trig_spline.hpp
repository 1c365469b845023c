#pragma once

#include <vector>

#include "numeric/numeric.hpp"

/// Each piece of a trigonometric spline is a homogeneous polynomial in (cos t, sin t), so it has a
/// blossom, and coefficient i is the blossom at knots i + 1 to i + degree. The algorithms are those of
/// polynomial splines, with the sine of each difference of knots in place of the difference.
namespace epicycle::detail {

/// Σ coefficients[i]·M_i(t). The ends need not be clamped.
struct TrigSpline {
  int degree = 0;
  std::vector<double> knots{};  ///< each as often as its multiplicity
  std::vector<double> coefficients{};

  Interval domain() const { return {knots[degree], knots[coefficients.size()]}; }
};

/// The blossom at t is `low` times that at one knot, plus `high` times that at another.
struct SineBlend {
  double low = 0;
  double high = 0;
  double operator()(double at_low, double at_high) const { return low * at_low + high * at_high; }
};
SineBlend sine_blend(double low, double high, double t);

/// A distinct knot.
struct Breakpoint {
  double t = 0;
  int multiplicity = 0;
};
/// Those of the domain, with both ends.
std::vector<Breakpoint> breakpoints_of(const TrigSpline& spline);

/// The i with knots[i] ≤ t < knots[i + 1]; at the end of the domain, the last span.
Index span_at(const TrigSpline& spline, double t);
/// The sum of the knots of coefficient i.
double greville_angle(const TrigSpline& spline, Index i);

/// Column k holds the derivative of order k, up to `order`; one row for each t in the domain.
Matrix derivatives_of(const TrigSpline& spline, const Values& t, int order);

/// The same spline on a part of its domain, clamped. `part` lends its memory.
TrigSpline trig_segment(const TrigSpline& spline, Interval range, TrigSpline part = {});

/// t must lie strictly inside the domain.
void insert_knot(TrigSpline& spline, double t);
/// Removes one copy of a knot strictly inside the domain. Gives the relative change of the one
/// coefficient that inserting it again would not restore, which bounds that of the spline.
double remove_knot(TrigSpline& spline, double t);

}  // namespace epicycle::detail
