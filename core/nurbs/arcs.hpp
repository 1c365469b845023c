#pragma once

#include "forms/contour/segment.hpp"
#include "nurbs/waypoints.hpp"

namespace epicycle::detail {

/// Of the arcs' tolerance: the flatness that their waypoints need.
inline constexpr double waypoint_flatness = 0.01;

struct ArcChain {
  std::vector<Segment> arcs{};
  /// The largest distance at a waypoint, with what the curve and the arcs may bulge between two.
  double deviation = 0;
};

/// Few lines and arcs within the tolerance of the runs. Within a run they are tangent to one another, and to
/// the curve at its ends. A turn within a hundredth of the tolerance becomes a corner.
ArcChain tangent_arcs(const std::vector<WaypointRun>& runs, double tolerance);

}  // namespace epicycle::detail
