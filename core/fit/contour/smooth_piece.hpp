#pragma once

#include "epicycle/fit.hpp"
#include "fit/contour/ring.hpp"
#include "fit/spline_least_squares.hpp"

namespace epicycle::detail::contour_fit {

/// A cubic spline with few knots, whose ends stand for the first and the last point of the run. Between two
/// points it keeps to their chord, as a smooth curve does. Its deviation exceeds the tolerance if it gave up.
Fitted<Segment> smooth_piece(const Ring& ring, Run run, const SplineEnds& ends, double tolerance);

}  // namespace epicycle::detail::contour_fit
