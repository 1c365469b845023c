#pragma once

#include "epicycle/contour.hpp"
#include "forms/contour/segment.hpp"

namespace epicycle::detail {

/// In radians. Drawings and tables hold a tangent only to a few digits, and no eye sees a smaller turn.
inline constexpr double least_visible_corner = 1e-3;

struct ContourData {
  /// Each starts where the one before ends, bit for bit.
  std::vector<Segment> segments;
  Plane frame;
};

const std::vector<Segment>& segments_of(const Contour& contour);

/// Cuts splines at their corners, and moves each end to the next start, however far that is.
/// Throws Error for a piece without length, or past the limit of pieces.
Contour contour_of(const std::vector<Segment>& segments, const Plane& frame = {});

/// How the direction jumps at the start of segment k.
double turn_at(const std::vector<Segment>& segments, std::size_t k);

/// Where a direction and a point of a plane's own coordinates lie in space.
Vector direction_from(const Plane& frame, const Vector& direction);
Vector point_from(const Plane& frame, const Vector& point);

}  // namespace epicycle::detail
