#pragma once

#include "epicycle/contour.hpp"
#include "epicycle/nurbs.hpp"
#include "epicycle/p_spline.hpp"
#include "epicycle/rational_curve.hpp"
#include "forms/polar/trig_spline.hpp"

namespace epicycle::detail {

/// The forms that are exact NURBS by default. Where no exact form fits Open CASCADE, each gives a
/// spline of `options.degree` within a proven bound, or throws Error if `options.exact` is set.
/// Both throw Error unless the bound meets the tolerance.
NurbsCurve nurbs_of(const PSpline& curve, const NurbsOptions& options, double tolerance);
NurbsCurve nurbs_of(const RationalCurve& curve, const NurbsOptions& options, double tolerance);
/// The approximation, though there may be an exact form.
NurbsCurve approximation_of(const PSpline& curve, int degree, double tolerance);
NurbsCurve approximation_of(const RationalCurve& curve, int degree, double tolerance);

/// One clamped spline, with a knot of full multiplicity at each joint.
NurbsCurve nurbs_of(const Contour& contour, double tolerance);
/// A bound on what doubles and a file's digits do to any one piece.
double contour_rounding(const Contour& contour);

/// A clamped rational spline, with each knot as often as its multiplicity.
struct PolarNurbs {
  Values knots;
  Points poles;
  Values weights;
};

/// Formulas (6) and (7) of Casciola and Morigi, unsplit, for a clamped reciprocal radius whose knots span
/// less than π. The new knots run from 0 to 1, and each end's weight is one over its radius.
PolarNurbs direct_nurbs(const TrigSpline& reciprocal, const Plane& plane);

/// The ends of the pieces for that. Every knot that stands `multiplicity` times or more is one.
std::vector<double> polar_cuts(const TrigSpline& spline, int multiplicity);
/// Adds a piece's knots over `range` to an axis that ends at its start. Knots that a file could not
/// tell apart become one; gives the farthest that this moved any.
double append_polar_knots(const Values& unit, Interval range, double resolution, std::vector<double>& knots,
                          SplineAxis& axis);

/// How much the sine of a difference of knots can magnify the rounding of that difference.
double sine_condition(const TrigSpline& spline);
/// The relative error of the poles of a piece of this width in t, where no |t| is above `reach`.
double polar_piece_rounding(int degree, double condition, double reach, double width);
/// The most that computing a knot and writing it to a file can move it.
inline double polar_knot_shift(double reach) { return 8 * epsilon * reach; }

}  // namespace epicycle::detail
