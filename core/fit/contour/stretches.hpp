#pragma once

#include "fit/contour/breaks.hpp"

namespace epicycle::detail::contour_fit {

/// The points that one piece of the contour follows. It shares the last with the next stretch.
struct Stretch {
  /// A chord is a line that no point between its ends confirms.
  enum class Kind { chord, line, arc, spline };

  Kind kind = Kind::spline;
  Run run{};
  /// Whether it is tangent to the stretch before.
  bool tangent = false;

  bool is_spline() const { return kind == Kind::spline; }
};

/// Once round the ring. Empty if there are no breaks, and no line or arc either.
std::vector<Stretch> stretches_of(const Ring& ring, const Breaks& breaks, double tolerance);

/// Lines and arcs that follow their points and are tangent where they should be. A stretch that cannot is
/// made a spline. For each spline there is a line between its ends.
struct Skeleton {
  std::vector<Stretch> stretches;
  std::vector<Segment> segments{};
  /// Of the points on lines and arcs.
  double deviation = 0;
};

Skeleton skeleton_of(const Ring& ring, std::vector<Stretch> stretches, double tolerance);

}  // namespace epicycle::detail::contour_fit
