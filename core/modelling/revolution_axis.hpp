#pragma once

#include "brep/geometry.hpp"
#include "epicycle/modelling.hpp"
#include "modelling/boundary.hpp"

/// How an outline lies to the axis that it is revolved about.
namespace epicycle::detail {

/// A revolution with a unit direction and a positive angle.
struct Turn : Revolution {
  /// For a sector, the angle from the x axis at which it starts.
  std::optional<double> from{};

  /// How far a profile that lies along `radial` from the axis is turned to where the shape starts.
  double lead(const Vector& radial) const { return from ? *from - std::atan2(radial.y(), radial.x()) : 0; }
  brep::Line line() const { return {origin, direction}; }
};

/// Throws Error for a sector of anything but a full turn about the z axis.
Turn turn_of(const Revolution& revolution, const std::optional<Interval>& sector);

/// For two profiles on opposite sides of the axis. Throws Error if the turn could bring them together.
void require_short_turn(const Turn& turn, std::string_view first, std::string_view second);

/// From the axis towards an outline, in its plane.
struct Radial {
  Vector direction;
  /// Infinite for a contour that has a side on the axis.
  double clearance = 0;
};

/// Throws Error, with the shift that would clear it, if the outline crosses or touches the axis.
Radial radial_to(const Boundary& outline, const Revolution& axis);

/// `extent` gives the largest value of direction·point on the profile.
Box box_of_revolution(const std::function<double(const Vector&)>& extent, const Turn& axis,
                      const Vector& radial);

}  // namespace epicycle::detail
