#pragma once

#include "brep/brep.hpp"
#include "numeric/tolerances.hpp"

/// From a plane region to the shapes that it bounds or sweeps.
namespace epicycle::detail {

/// Seen from the plane's normal, the first loop runs anticlockwise and the holes clockwise.
/// A whole circle is a loop by itself; splines are clamped.
struct Region {
  Plane plane{};
  std::vector<std::vector<brep::Trace>> loops{};
};

Region region_moved(Region region, const brep::Motion& motion);

brep::Brep face_within(Region region);
/// Along the normal; the height may be negative.
brep::Brep extruded(const Region& region, double height);
/// How far from an axis a point may lie that is on it, in a shape of this size and so far from the origin.
inline double axis_slack(double size, double distance) {
  return same_point * size + 4 * storage_noise * distance;
}
/// About an axis of the region's plane, by a positive angle. A full turn is exactly 2π. The axis stays clear
/// of the region, but for one run of straight edges on its first loop.
brep::Brep revolved(Region region, const brep::Line& axis, double angle, bool nurbs_only);
/// The open shell that a run of edges sweeps. Only its start and its end may lie on the axis, as `on_axis`
/// says.
brep::Brep revolved_sheet(const std::vector<brep::Trace>& profile, std::array<bool, 2> on_axis,
                          const brep::Line& axis, double angle, bool nurbs_only);

}  // namespace epicycle::detail
