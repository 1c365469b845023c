#pragma once

#include "epicycle/p_spline.hpp"
#include "forms/access.hpp"
#include "forms/polar/trig_spline.hpp"

namespace epicycle::detail {

struct PSplineData {
  Values knots;
  Values radii;
  Plane frame;
  bool periodic = false;
  /// One over the radius. That of a closed curve is continued past both ends of the period.
  TrigSpline reciprocal;
};

inline const TrigSpline& reciprocal_of(const PSpline& curve) { return Access::data(curve).reciprocal; }

/// A closed curve's reciprocal radius, over one period and `margin` more knots at each end.
TrigSpline continued(int degree, const Values& knots, const Values& radii, Index margin);

/// The parameter in the first period of a closed curve; that of an open one as it is.
double in_first_period(const PSpline& curve, double t);

void require_polar_degree(Index degree);
/// Throws Error unless the knots of an open or a closed p-spline keep the constraints.
void require_polar_knots(int degree, const Values& knots, bool periodic);

/// The point with these polar coordinates in a plane.
Vector polar_point(const Plane& plane, double angle, double radius);

}  // namespace epicycle::detail
