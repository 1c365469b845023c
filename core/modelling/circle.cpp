#include "modelling/circle.hpp"

#include <cmath>

#include "numeric/tolerances.hpp"
#include "nurbs/rounding.hpp"

namespace epicycle::detail {
namespace {

/// Of the diameter, as the default tolerance is. A coarse tolerance must not turn a slight oval into a
/// circle.
constexpr double out_of_round = 1e-7;

/// Least squares on |p − c|² − r², which is linear in c and r² − |c|² (Kåsa 1976).
brep::Circle fitted_circle(const Points& points, Plane plane) {
  const Vector mean = points.colwise().mean();
  const Points about = points.rowwise() - mean.transpose();
  const Values x = about * plane.x_axis;
  const Values y = about * plane.y_axis();
  const Values squares = x.cwiseAbs2() + y.cwiseAbs2();
  const double twice_determinant = 2 * (x.dot(x) * y.dot(y) - x.dot(y) * x.dot(y));
  const double a = (x.dot(squares) * y.dot(y) - y.dot(squares) * x.dot(y)) / twice_determinant;
  const double b = (y.dot(squares) * x.dot(x) - x.dot(squares) * x.dot(y)) / twice_determinant;
  const Vector in_plane = mean - (mean - plane.origin).dot(plane.normal) * plane.normal;
  plane.origin = in_plane + a * plane.x_axis + b * plane.y_axis();
  return {plane, std::sqrt(squares.mean() + a * a + b * b)};
}

/// The largest | |p − c|² − r² |/r, plus twice the largest height: no point is farther from the circle.
double departure_from(const brep::Circle& circle, const Points& points) {
  const Points about = points.rowwise() - circle.plane.origin.transpose();
  return (about.rowwise().squaredNorm().array() / circle.radius - circle.radius).abs().maxCoeff() +
         2 * (about * circle.plane.normal).cwiseAbs().maxCoeff();
}

/// On a span, each term of the departure is a polynomial of at most twice the degree, over the denominator or
/// its square. Twice as many Chebyshev points catch its largest value to a factor √2 (Ehlich and Zeller
/// 1964).
double departure_bound(const brep::Circle& circle, const NurbsCurve& nurbs) {
  const Index count = Index{4} * nurbs.degree;
  const Values shares = (1 - (Values::LinSpaced(count, 0.5, count - 0.5) * (pi / count)).array().cos()) / 2;
  double sampled = 0;
  for (Index i = 0; i + 1 < nurbs.knots.size(); ++i) {
    const Values s = nurbs.knots[i] + (nurbs.knots[i + 1] - nurbs.knots[i]) * shares.array();
    sampled = std::max(sampled, departure_from(circle, nurbs.evaluate(s)));
  }
  // The departure takes an error in a point up to four times.
  const double rounding = 4 * pole_rounding(circle.plane.origin, circle.radius, nurbs.degree);
  return std::sqrt(2.0) * std::pow(nurbs.weights.maxCoeff() / nurbs.weights.minCoeff(), 2) *
         (sampled + rounding);
}

/// Exact if it can be, or else well within `reach`.
std::optional<NurbsCurve> nurbs_for_proof(const Curve& curve, double reach) {
  for (const bool exact : {true, false}) {
    try {
      return to_nurbs(curve, {.tolerance = reach / 16, .exact = exact});
    } catch (const Error&) {
      continue;  // the curve is then built as a spline, which gives any refusal that is due
    }
  }
  return std::nullopt;
}

}  // namespace

std::optional<ProvenCircle> circle_along(const Curve& curve, const Plane& plane,
                                         const NurbsOptions& options) {
  if (options.nurbs_only) return std::nullopt;
  constexpr int probes = 17;  // a prime, so that lobes seldom keep step with them
  const Points points = curve.sample(probes);
  const brep::Circle circle = fitted_circle(points, plane);
  const double reach = std::min(options.tolerance.value_or(0), out_of_round * 2 * circle.radius);
  if (!(departure_from(circle, points) <= reach)) return std::nullopt;
  // So near the circle, the area counts how often the curve winds round it.
  if (std::round(curve.area() / (pi * circle.radius * circle.radius)) != 1) return std::nullopt;

  const std::optional<NurbsCurve> nurbs = nurbs_for_proof(curve, reach);
  if (!nurbs) return std::nullopt;
  const double bound = nurbs->error_bound + departure_bound(circle, *nurbs);
  const bool exact = nurbs->exact && bound <= same_point * (circle.radius + circle.plane.origin.norm());
  if (!(bound <= reach) || (options.exact && !exact)) return std::nullopt;
  return ProvenCircle{circle, {{2}, 0, exact, bound}};
}

}  // namespace epicycle::detail
