#pragma once

#include <optional>

#include "forms/contour/segment.hpp"

namespace epicycle::detail {

/// Where a plane spline starts and ends, and its unit tangents there, where they matter.
struct SplineEnds {
  Vector start;
  Vector end;
  std::optional<Vector> leaving{};
  std::optional<Vector> arriving{};
};

struct SplineSample {
  double t = 0;
  Vector point;
  double weight = 1;
};

/// The clamped spline on these knots, from 0 to 1, with the least weighted sum of squared misses.
/// The degree is 3 or more. Empty if the samples do not determine it.
std::optional<Segment> least_squares_spline(const SplineAxis& axis, const std::vector<SplineSample>& samples,
                                            const SplineEnds& ends);

/// One span from 0 to 1.
SplineAxis bezier_axis(int degree);
/// With a new knot in the middle of each span that is marked.
SplineAxis with_spans_halved(const SplineAxis& axis, const std::vector<bool>& marked);

}  // namespace epicycle::detail
