#pragma once

#include "epicycle/curve.hpp"
#include "epicycle/nurbs.hpp"
#include "numeric/numeric.hpp"

/// Where a spline that follows a closed curve needs its knots. As in a Frame, an angle from 0 to 2π stands
/// for the curve's domain, and goes on round it.
namespace epicycle::detail {

/// Derivatives are over the angle.
Points curve_at_angles(const Curve& curve, const Values& angles, int derivative = 0);

/// The ends of the curve's smooth panels, from 0 to 2π.
Values joint_angles(const Curve& curve);
/// Those joints below 2π at which the first or the second derivative jumps.
Values break_angles(const Curve& curve);

/// The angles' copies in every round that lie inside the range and clear of its ends, in rising order.
std::vector<double> angles_within(const Values& angles, Interval range);

/// A clamped axis from the first break to the last, which may have a corner at each. The joints are knots,
/// and no span is wider than `widest`.
SplineAxis axis_through(const std::vector<double>& breaks, const Values& joints, int degree, double widest);

}  // namespace epicycle::detail
