#pragma once

#include "epicycle/nurbs.hpp"
#include "numeric/numeric.hpp"

namespace epicycle::detail {

/// Polynomial splines over one knot vector, one in each column. The ends need not be clamped.
struct Spline {
  int degree = 0;
  Values knots{};  ///< each as often as its multiplicity
  Matrix poles{};
};

/// `spans` equal spans over one period from `start`.
SplineAxis periodic_axis(int degree, Index spans, int multiplicity, double start);

/// Throws Error unless the knots are well formed.
void require_axis(const SplineAxis& axis);

/// The flat knots; a periodic axis is continued past both ends.
Values flat_knots(const SplineAxis& axis);
/// A periodic spline repeats its first poles at the end.
Spline unrolled(const SplineAxis& axis, const Matrix& poles);
/// The distinct knots of a clamped spline.
SplineAxis axis_of(const Spline& spline);

/// The same spline on [low, high], clamped.
Spline segment(const Spline& spline, Interval range);

/// A clamped curve over the same domain, run the other way.
NurbsCurve reversed_spline(NurbsCurve curve);

/// The B-splines that are not zero at s: values[i] belongs to pole first + i, counted round the period.
struct LocalBasis {
  Index first = 0;
  Values values{};
};
void evaluate_basis(const SplineAxis& axis, const Values& flat, double s, LocalBasis& basis);

/// Poles about `centre`, times their weights, with the weights as a fourth column unless all are 1.
Matrix to_homogeneous(const Points& poles, const Values& weights, const Vector& centre);
struct WeightedPoles {
  Points poles;
  Values weights;
};
WeightedPoles from_homogeneous(Matrix rows, const Vector& centre);

}  // namespace epicycle::detail
