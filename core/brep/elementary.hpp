#pragma once

#include <optional>

#include "brep/geometry.hpp"

/// The planes, quadrics and tori that lines and circles sweep out. CAD programs dimension, mate and fillet
/// these, and take any other surface for free-form.
namespace epicycle::detail::brep {

/// A surface's parameter, from the patch's.
struct ParameterMap {
  double sense = 1;
  double shift = 0;

  double operator()(double t) const { return sense * t + shift; }
};

/// With Open CASCADE's parameters, in a right-handed frame.
struct Elementary {
  enum class Kind { plane, cylinder, cone, sphere, torus };

  Kind kind = Kind::plane;
  Plane frame{};
  /// The radius, if any; then a cone's half angle, or a torus's minor radius.
  std::vector<double> sizes{};
  ParameterMap u{};
  ParameterMap v{};
};

/// Empty for a spline, for an arc whose circle crosses the axis off its centre, and for a flat ring.
std::optional<Elementary> elementary_of(const Patch& patch);

/// The plane, with the patch's normal, of a line that is revolved at right angles to its axis.
std::optional<Plane> plane_of_ring(const Revolved& patch);

}  // namespace epicycle::detail::brep
