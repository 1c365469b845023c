#pragma once

#include "modelling/profile.hpp"

namespace epicycle::detail {

/// How a twisted section comes back onto itself: by `steps` turns of 2π/`order`.
struct Closure {
  int order = 1;
  int steps = 0;
  /// Exactly that. 0 for a circle about the origin, which no twist changes.
  double twist = 0;
  /// How far this twist and this symmetry move a point of the sweep that was asked for; sampled.
  double miss = 0;
};

/// Throws Error, with the nearest twist that works, unless the miss is a small share of the tolerance.
Closure closure_of(const Profile& profile, const Variation& variation, double tolerance);

/// A section's outline, anticlockwise, as `order` turned copies of one stretch of it. So the copies agree to
/// rounding, even if the section was typed with few digits.
class RepeatedOutline {
 public:
  RepeatedOutline(const Profile& profile, int order);

  /// The points, or their first derivatives, within the axis's domain.
  Points at(const Values& v, int derivative = 0) const;
  /// With a break at each corner and between the copies, which have the same knots.
  SplineAxis axis(int degree) const;

 private:
  Geometry outline_;
  int order_;
  /// The curve's angle is start + sense·v, for v up to the width.
  double start_ = 0;
  double sense_ = 1;
  double width_ = two_pi;
  /// From the end of the stretch to the start of its next copy.
  Vector gap_ = Vector::Zero();
};

}  // namespace epicycle::detail
