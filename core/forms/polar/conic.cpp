#include <cmath>

#include "epicycle/limits.hpp"
#include "forms/polar/p_spline_data.hpp"
#include "numeric/check.hpp"
#include "numeric/tolerances.hpp"

namespace epicycle {

using namespace detail;

namespace {

void require_conic(double semi_latus_rectum, double eccentricity) {
  require_positive(semi_latus_rectum, "the semi-latus rectum");
  require_finite(eccentricity, "the eccentricity");
  if (eccentricity < 0) fail("the eccentricity must not be negative, but is {}", eccentricity);
}

/// The blossom of 1 + e cos 2t.
double conic_blossom(double eccentricity, double s, double t) {
  return (1 + eccentricity) * std::cos(s) * std::cos(t) + (1 - eccentricity) * std::sin(s) * std::sin(t);
}

/// Spans of a right angle at most, with a knot at each far vertex: there a slim ellipse turns so fast
/// that the tangents on either side would meet behind the focus.
std::vector<double> conic_knots(Interval angles) {
  std::vector<double> knots(3, angles.low / 2);
  for (double from = angles.low; from < angles.high;) {
    const double vertex = pi + two_pi * std::ceil((from + typed_angle - pi) / two_pi);
    const double to = vertex < angles.high - typed_angle ? vertex : angles.high;
    const int spans = static_cast<int>(std::ceil((to - from) / (pi / 2)));
    for (int i = 1; i < spans; ++i) knots.push_back((from + (to - from) * i / spans) / 2);
    knots.push_back(to / 2);
    from = to;
  }
  knots.insert(knots.end(), 2, angles.high / 2);
  return knots;
}

}  // namespace

PSpline focal_conic(double semi_latus_rectum, double eccentricity, const Plane& plane) {
  require_conic(semi_latus_rectum, eccentricity);
  if (eccentricity >= 1) {
    fail("a conic of eccentricity {} does not close; give the angles of an arc", eccentricity);
  }
  const double inner = std::numbers::sqrt2 * semi_latus_rectum / (1 + eccentricity);
  const double outer = std::numbers::sqrt2 * semi_latus_rectum / (1 - eccentricity);
  return PSpline::from_period(2, to_values({0, pi / 4, pi / 2, 3 * pi / 4}),
                              to_values({outer, outer, inner, inner}), plane);
}

PSpline focal_conic_arc(double semi_latus_rectum, double eccentricity, Interval angles, const Plane& plane) {
  require_conic(semi_latus_rectum, eccentricity);
  if (!(angles.low < angles.high && angles.low >= -limits::polar_angle &&
        angles.high <= limits::polar_angle)) {
    fail("the angles must increase, within the limit of {:g} radians, not run from {} to {}",
         limits::polar_angle, angles.low, angles.high);
  }
  if (eccentricity >= 1) {
    const double asymptote = std::acos(-1 / eccentricity);
    const double start = std::remainder(angles.low, two_pi);
    if (start <= -asymptote || start + (angles.high - angles.low) >= asymptote) {
      fail("a conic of eccentricity {0} has a finite radius only between the angles -{1:.9g} and {1:.9g}",
           eccentricity, asymptote);
    }
  }
  const std::vector<double> knots = conic_knots(angles);
  Values radii(std::ssize(knots) - 3);
  for (Index i = 0; i < radii.size(); ++i) {
    radii[i] = semi_latus_rectum / conic_blossom(eccentricity, knots[i + 1], knots[i + 2]);
  }
  return PSpline::from_knots(2, to_values(knots), radii, plane);
}

}  // namespace epicycle
