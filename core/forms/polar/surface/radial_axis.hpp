#pragma once

#include "forms/spline.hpp"

namespace epicycle::detail {

/// One direction of a p-spline surface: trigonometric B-splines, or along a height ordinary ones.
struct RadialAxis {
  int degree = 0;
  bool angular = true;
  bool closed = false;
  /// Those of a closed axis are continued past both ends, so that B-spline k has the radius k - degree.
  Values knots{};

  Index count() const { return knots.size() - degree - 1; }
  Interval domain() const { return {knots[degree], knots[count()]}; }
  /// Which of a net's radii belongs to B-spline k.
  Index radius_index(Index k) const;
  /// The angle, or the height, at a parameter.
  double coordinate(double x) const { return angular ? degree * x : x; }
  /// The same for control point k.
  double greville(Index k) const;
  /// The distinct knots of the domain, with both ends.
  std::vector<double> breaks() const;
};

/// From the knots as a net holds them.
RadialAxis radial_axis(int degree, const Values& knots, bool angular, bool closed);

/// The B-splines that are not zero at one parameter: row i is number first + i, and column k its derivative
/// of order k.
struct AxisWeights {
  Index first = 0;
  double at = 0;  ///< in the first period
  Matrix values{};
};
AxisWeights weights_at(const RadialAxis& axis, double x, int order);

/// A clamped polynomial spline at one degree more. With `root`, it is multiplied by (t - root).
Spline raised_by_one(const Spline& spline, std::optional<double> root = {});

}  // namespace epicycle::detail
