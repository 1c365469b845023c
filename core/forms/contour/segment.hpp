#pragma once

#include <memory>
#include <vector>

#include "forms/spline.hpp"

namespace epicycle::detail {

/// A quarter turn anticlockwise, in the xy plane.
inline Vector to_the_left(const Vector& direction) { return {-direction.y(), direction.x(), 0}; }
/// From one direction in the xy plane to another, from -π to π.
inline double turn_between(const Vector& from, const Vector& to) {
  return std::atan2(cross(from, to).z(), from.dot(to));
}

/// A line, a circular arc or a spline in the xy plane, with a parameter from 0 to 1.
class Segment {
 public:
  /// An arc through this angle, anticlockwise; a line if it is 0.
  Segment(Vector start, Vector end, double angle = 0);
  /// Of any domain, and periodic or not. Throws Error unless it is well formed and has positive weights.
  explicit Segment(const NurbsCurve& curve);

  const Vector& start() const { return start_; }
  const Vector& end() const { return end_; }
  double angle() const { return angle_; }
  /// Clamped; null for a line or an arc.
  const NurbsCurve* spline() const;
  bool is_line() const { return !smooth_ && angle_ == 0; }
  bool is_arc() const { return angle_ != 0; }
  /// Of an arc.
  double radius() const;
  Vector centre() const;

  Vector at(double s, int derivative = 0) const;
  /// The unit tangent; where a spline stands still at an end, its limit.
  Vector heading(double s) const;
  /// Ends of stretches that are smooth, and on an arc of at most a quarter turn.
  Values panels() const;
  /// How far it gets from its start, roughly.
  double reach() const;
  /// Exact, with knots from 0 to 1. An arc has a parameter of its own.
  NurbsCurve nurbs() const;

  Segment part(Interval range) const;
  Segment reversed() const;
  /// With its ends moved a little, to meet its neighbours.
  Segment with_ends(const Vector& start, const Vector& end) const;
  /// Under a map that keeps the xy plane. One that stretches it unevenly turns an arc into a spline.
  Segment mapped(const Eigen::Matrix3d& linear, const Vector& shift) const;
  /// Cut at each knot where it may have a corner. Pieces of degree 1 are lines.
  std::vector<Segment> smooth_parts() const;

 private:
  struct Smooth;
  Vector on_spline(double s, int derivative) const;

  Vector start_;
  Vector end_;
  double angle_ = 0;
  std::shared_ptr<const Smooth> smooth_{};
};

/// The clamped NURBS of homogeneous rows about `centre`.
NurbsCurve curve_of(const Spline& homogeneous, const Vector& centre = Vector::Zero());
NurbsCurve bezier_curve(const Points& poles);
/// centre + first·cos t + second·sin t, exactly, from one angle to the other in either order.
NurbsCurve elliptic_arc(const Vector& centre, const Vector& first, const Vector& second, Interval angles);

}  // namespace epicycle::detail
