#pragma once

#include <variant>

#include "epicycle/geometry.hpp"

/// What to build from curves. docs/solids.md and docs/sweeps.md say what each takes and refuses.
namespace epicycle {

/// A curve as a wire, and a surface as a solid.
struct AsIs {};

/// Plane faces. A curve inside another is a hole, and one inside a hole a face again; the same holds
/// for an extrusion and a revolution.
struct Face {};

/// Along the plane's normal, whose largest component is positive; against it if negative.
struct Extrusion {
  double height = 0;
};

/// Anticlockwise about an axis in the curve's plane, by up to 2π either way.
struct Revolution {
  double angle = 6.283185307179586;
  Vector origin = Vector::Zero();
  Vector direction = Vector::UnitY();
};

/// Sweeps follow a rotation-minimising frame, whose closing twist is spread evenly over the length.
struct Tube {
  double radius = 0;
};

/// On a plane path the height lies along the plane's normal.
struct Bar {
  double width = 0;
  double height = 0;
};

/// A closed curve in the xy plane, whose origin runs along the path; x and y lie as a bar's width and height.
struct Sweep {
  Geometry profile;
};

/// Later releases may add shapes at the end.
using Build = std::variant<AsIs, Face, Extrusion, Revolution, Tube, Bar, Sweep>;

}  // namespace epicycle
