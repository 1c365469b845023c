#pragma once

#include "epicycle/modelling.hpp"
#include "modelling/boundary.hpp"

/// How an outline lies to the axis that it is revolved about.
namespace epicycle::detail {

/// With a unit direction and a positive angle. The other functions take it so.
Revolution normalised(const Revolution& revolution);

/// From the axis towards an outline, in its plane.
struct Radial {
  Vector direction;
  /// Infinite for a contour that has a side on the axis.
  double clearance = 0;
};

/// Throws Error, with the shift that would clear it, if the outline crosses or touches the axis.
Radial radial_to(const Boundary& outline, const Revolution& axis);

Box box_of_revolution(const Boundary& outline, const Revolution& axis, const Vector& radial);

}  // namespace epicycle::detail
