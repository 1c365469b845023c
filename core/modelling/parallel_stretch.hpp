#pragma once

#include "epicycle/fit.hpp"
#include "forms/contour/segment.hpp"

namespace epicycle::detail {

/// The points at `distance` to the right of a part of a segment, with that segment's parameter.
struct ParallelStretch {
  Segment source;
  double distance = 0;
  Interval range{0, 1};

  Vector at(double s) const { return source.at(s) - distance * to_the_left(source.heading(s)); }
  Vector first() const { return at(range.low); }
  Vector last() const { return at(range.high); }
  /// Both ends, and enough parameters between that no stretch between two turns far or back.
  std::vector<double> steps() const;
};

/// Those parts of a segment's parallel that run the same way. The rest is past a centre of curvature, and so
/// is nearer than the distance to some other point.
std::vector<ParallelStretch> forward_stretches(const Segment& source, double distance);

/// For parallels of one part of one spline: splines on the same knots. They stop short of the tolerance only
/// where rounding forces them to. If all run `forward`, their ends get the true tangents.
Fitted<std::vector<Segment>> splines_along(const std::vector<ParallelStretch>& stretches, double tolerance,
                                           bool forward);

/// For a stretch that runs forward. Exact for a line or an arc.
Fitted<Segment> segment_along(const ParallelStretch& stretch, double tolerance);

}  // namespace epicycle::detail
