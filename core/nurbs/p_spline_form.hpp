#pragma once

#include "epicycle/nurbs.hpp"
#include "forms/polar/trig_spline.hpp"

namespace epicycle::detail {

/// A clamped rational spline, with each knot as often as its multiplicity.
struct PolarNurbs {
  Values knots;
  Points poles;
  Values weights;
};

/// Formulas (6) and (7) of Casciola and Morigi, unsplit, for a clamped reciprocal radius whose knots span
/// less than π. The new knots run from 0 to 1, and each end's weight is one over its radius.
PolarNurbs direct_nurbs(const TrigSpline& reciprocal, const Plane& plane);

}  // namespace epicycle::detail
