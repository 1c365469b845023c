#pragma once

#include "brep/brep.hpp"

/// From a plane region to the shapes that it bounds or sweeps.
namespace epicycle::detail {

/// Seen from the plane's normal, the first loop runs anticlockwise and the holes clockwise.
/// A circle is a loop by itself; splines are clamped.
struct Region {
  Plane plane{};
  std::vector<std::vector<brep::Trace>> loops{};
};

brep::Brep face_within(Region region);
/// Along the normal; the height may be negative.
brep::Brep extruded(const Region& region, double height);
/// About an axis of the region's plane that stays clear of it, by a positive angle. A full turn is exactly
/// 2π.
brep::Brep revolved(const Region& region, const brep::Line& axis, double angle, bool nurbs_only);

}  // namespace epicycle::detail
