#pragma once

#include "forms/rational/bernstein.hpp"
#include "forms/spline.hpp"

namespace epicycle::detail {

/// A polynomial spline within a proven bound of consecutive rational Bézier pieces, each with rows
/// (wx, wy, wz, w) and positive weights. Piece i lies over [i, i + 1] with its own parameter. Knots
/// are simple inside a piece and of full multiplicity between pieces. The ends of each are kept.
/// Throws Error if the tolerance is out of reach.
NurbsCurve approximated(const std::vector<Matrix>& homogeneous_bezier_pieces, int degree, double tolerance);

/// The same for runs of pieces about `origin`. Each run is smooth, and all its inner knots are simple.
NurbsCurve approximated(const std::vector<std::vector<rational::Piece>>& runs, const Vector& origin,
                        int degree, double tolerance);

/// What doubles and files add to the error of a clamped curve.
double rounding_of_clamped(const NurbsCurve& curve);

/// A clamped axis whose inner knots are simple.
SplineAxis simple_axis(int degree, const std::vector<double>& breaks);

}  // namespace epicycle::detail
