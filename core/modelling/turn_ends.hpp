#pragma once

#include "brep/brep.hpp"

/// What the ends of a sector and of a part turn have in common.
namespace epicycle::detail {

/// The plane through the z axis at this angle, with its normal the way that the angle grows: anticlockwise
/// for `sense` 1, and clockwise for -1.
inline Plane meridian_plane(double angle, double sense = 1) {
  const Vector outward(std::cos(angle), sense * std::sin(angle), 0);
  return {Vector::Zero(), outward, sense * cross(Vector::UnitZ(), outward)};
}

/// The shorter way between the ends, at the least radius. A full turn has no gap.
inline brep::Narrows narrows_between_ends(double radius, double angle) {
  return angle <= pi || angle == two_pi ? brep::Narrows{radius * angle, "an arc"}
                                        : brep::Narrows{radius * (two_pi - angle), "a gap"};
}

}  // namespace epicycle::detail
