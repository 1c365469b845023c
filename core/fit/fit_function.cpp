#include <algorithm>
#include <cmath>

#include "epicycle/fit.hpp"
#include "fit/adaptive.hpp"
#include "fit/function_checks.hpp"
#include "numeric/check.hpp"

namespace epicycle {

using namespace detail;

Fitted<TrigCurve> fit_curve(const std::function<Vector(double)>& function, std::optional<double> tolerance) {
  if (tolerance) require_positive(*tolerance, "the tolerance");
  const auto point_at = [&](double t) {
    Vector point = function(t);
    if (!usable_point(point)) fail_unusable_point(point, fmt::format("t = {:.6g}", t));
    return point;
  };
  const PeriodicFunction points_at = [&](const Values& t) {
    Matrix points(t.size(), 3);
    for (Index i = 0; i < t.size(); ++i) points.row(i) = point_at(t[i]);
    return points;
  };
  // Uneven steps, so that no wave can hide between them.
  const Values probes = uniform_angles(500).array().square() / two_pi;
  const SampleScale scale = scale_of_samples(points_at(probes));
  double goal = tolerance.value_or(scale.finest());
  require_period_of_a_turn(point_at, scale, goal, 't');

  auto outcome = try_resolving(points_at, goal, "the function");
  if (const auto* missed = std::get_if<Shortfall>(&outcome); missed && missed->rounding && !tolerance) {
    goal = missed->reachable;
    outcome = try_resolving(points_at, goal, "the function");
  }
  if (const auto* missed = std::get_if<Shortfall>(&outcome)) {
    fail_short("the function", fmt::format("t = {:.4g}", missed->parameter), goal, *missed);
  }
  const auto& [coefficients, deviation] = std::get<Resolved>(outcome);
  return {curve_of_series(coefficients), deviation};
}

}  // namespace epicycle
