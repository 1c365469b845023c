#pragma once

#include "epicycle/geometry.hpp"

/// A geometry of any form, moved in space. The form, the basis and the parameter stay.
namespace epicycle {

/// `linear` · geometry + `shift`. A p-spline is measured by angles, so it takes only a map that keeps the
/// angles in its plane, and throws Error for any other.
Geometry transformed(const Geometry& geometry, const Eigen::Matrix3d& linear,
                     const Vector& shift = Vector::Zero());

/// About the origin, by a positive factor.
Geometry scaled(const Geometry& geometry, double factor);
/// Anticlockwise about an axis through the origin. Quarter turns about x, y and z are exact.
Geometry rotated(const Geometry& geometry, double angle, const Vector& axis = Vector::UnitZ());
Geometry translated(const Geometry& geometry, const Vector& shift);

}  // namespace epicycle
