#include "fit/contour/fit_contour.hpp"

#include <algorithm>

#include "fit/contour/smooth_piece.hpp"
#include "forms/contour/contour_data.hpp"
#include "forms/curve_crossing.hpp"
#include "numeric/check.hpp"

namespace epicycle::detail::contour_fit {
namespace {

std::optional<FittedRing> as_circle(const Ring& ring, double tolerance) {
  const auto round = Round::along(ring, {0, ring.count() - 1}, false, tolerance);
  if (!round || ring.length({0, ring.count()}) * std::abs(round->curvature()) < two_pi - polygon_turn ||
      ring.length(-1) * std::abs(round->curvature()) > polygon_turn)
    return std::nullopt;
  const Vector left = to_the_left(round->heading(ring[0]));
  const Vector start = ring[0] - round->distance(ring[0]) * left;
  const Vector opposite = start + 2 / round->curvature() * left;
  const double half = std::copysign(pi, round->curvature());
  FittedRing circle{{{start, opposite, half}, {opposite, start, half}}};
  for (const Vector& point : ring.points)
    circle.deviation = std::max(circle.deviation, std::abs(round->distance(point)));
  return circle;
}

/// Splines get `fineness` times the tolerance.
std::optional<FittedRing> along_stretches(const Ring& ring, const Breaks& breaks, double tolerance,
                                          double fineness) {
  const std::vector<Stretch> found = stretches_of(ring, breaks, tolerance);
  if (found.empty()) return std::nullopt;
  const auto [stretches, segments, deviation] = skeleton_of(ring, found, tolerance);
  const std::size_t count = stretches.size();
  if (count == 1 && stretches[0].tangent) return std::nullopt;
  FittedRing fitted{segments, stretches, deviation};
  for (std::size_t k = 0; k < count; ++k) {
    if (!stretches[k].is_spline()) continue;
    SplineEnds ends{segments[k].start(), segments[k].end()};
    if (stretches[k].tangent) ends.leaving = segments[(k + count - 1) % count].heading(1);
    if (stretches[(k + 1) % count].tangent) ends.arriving = segments[(k + 1) % count].heading(0);
    const auto [spline, miss] = smooth_piece(ring, stretches[k].run, ends, fineness * tolerance);
    if (miss > tolerance)
      fail("no spline follows the points after {} within {:g}; give a larger `tolerance`",
           point_text(ends.start), tolerance);
    fitted.segments[k] = spline;
    fitted.deviation = std::max(fitted.deviation, miss);
  }
  return fitted;
}

bool polygon_crosses(const Ring& ring) {
  Points points(ring.count(), 3);
  for (Index i = 0; i < ring.count(); ++i) points.row(i) = ring[i];
  return find_polygon_crossing(points).has_value();
}

/// Makes corners of the points nearest to a place, so that the contour keeps closer to their polygon there.
void pin_near(const Ring& ring, const Vector& place, Breaks& breaks) {
  constexpr int pins = 2;  // one for each of the two sides that cross
  for (int pin = 0; pin < pins; ++pin) {
    std::pair<double, Index> nearest{infinity, 0};
    for (Index i = 0; i < ring.count(); ++i) {
      if (!breaks.corners.contains(i)) nearest = std::min(nearest, {(ring[i] - place).norm(), i});
    }
    breaks.corners.insert(nearest.second);
  }
}

}  // namespace

std::optional<FittedRing> fit_ring(const Ring& ring, Breaks breaks, double tolerance) {
  if (breaks.gaps.empty() && breaks.corners.empty()) {
    if (auto circle = as_circle(ring, tolerance)) return circle;
  }
  // At a thin edge, two sides within the tolerance can cross. Closer ones seldom do, and the polygon never.
  constexpr int tightenings = 3;
  constexpr int most_attempts = 12;
  constexpr double tightening = 0.2;
  for (int attempt = 0;; ++attempt) {
    const double fineness = std::pow(tightening, std::min(attempt, tightenings));
    // Lines and arcs that cross give way too, though not to so fine a tolerance that it finds noise.
    std::optional<FittedRing> fitted =
        along_stretches(ring, breaks, attempt < 2 ? tolerance : tightening * tolerance,
                        attempt < 2 ? fineness : fineness / tightening);
    if (!fitted) return std::nullopt;
    const Contour contour = contour_of(fitted->segments);
    const auto crossing = find_crossing({&contour});
    if (!crossing || polygon_crosses(ring)) return fitted;
    if (attempt == (breaks.complete ? tightenings : most_attempts))
      fail("every contour tried crosses itself near {}; give more points there{}",
           point_text(crossing->point), breaks.complete ? ", or more `corners`" : "");
    if (attempt >= tightenings) pin_near(ring, crossing->point, breaks);
  }
}

}  // namespace epicycle::detail::contour_fit
