#pragma once

#include "fit/contour/stretches.hpp"

namespace epicycle::detail::contour_fit {

struct FittedRing {
  std::vector<Segment> segments{};
  /// Those that the segments follow; none for a circle.
  std::vector<Stretch> stretches{};
  double deviation = 0;
};

/// Empty for points that have no break, line or arc. Throws Error if they defeat the tolerance.
std::optional<FittedRing> fit_ring(const Ring& ring, Breaks breaks, double tolerance);

}  // namespace epicycle::detail::contour_fit
