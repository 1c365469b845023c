#pragma once

#include "epicycle/nurbs.hpp"
#include "epicycle/p_spline.hpp"
#include "epicycle/rational_curve.hpp"

/// The forms that are exact NURBS by default. Where no exact form fits Open CASCADE, each gives a
/// spline of `options.degree` within a proven bound, or throws Error if `options.exact` is set.
/// Both throw Error unless the bound meets the tolerance.
namespace epicycle::detail {

NurbsCurve nurbs_of(const PSpline& curve, const NurbsOptions& options, double tolerance);
NurbsCurve nurbs_of(const RationalCurve& curve, const NurbsOptions& options, double tolerance);

}  // namespace epicycle::detail
