#include <algorithm>

#include "epicycle/fit.hpp"
#include "epicycle/limits.hpp"
#include "fit/adaptive.hpp"
#include "fit/fit_methods.hpp"
#include "numeric/check.hpp"
#include "numeric/tolerances.hpp"

namespace epicycle::detail::point_fit {
namespace {

Trace through_points(const Outline& outline) {
  const Outcome outcome = interpolant(outline);
  if (const auto* crossing = std::get_if<Index>(&outcome)) {
    fail("a smooth curve through every point crosses itself near {}; give a tolerance, or more points there",
         outline.name(*crossing));
  }
  return std::get<Trace>(outcome);
}

Trace at_degree(const Outline& outline, int degree) {
  if (degree < 1 || degree > limits::degree)
    fail("the degree must be from 1 to {}, not {}", limits::degree, degree);
  if (2 * degree + 1 > outline.count()) {
    fail("degree {} needs {} distinct points, but there are {}; use degree {} or less", degree,
         2 * degree + 1, outline.count(), (outline.count() - 1) / 2);
  }
  const Outcome outcome = least_squares(outline, degree);
  if (const auto* crossing = std::get_if<Index>(&outcome)) {
    fail("at degree {} the curve crosses itself near {}; give another degree, or a tolerance", degree,
         outline.name(*crossing));
  }
  return std::get<Trace>(outcome);
}

/// Doubles the degree until the tolerance is met, then bisects. Otherwise gives the closest attempt.
Attempt search_degrees(const Outline& outline, double tolerance) {
  Attempt best;
  const auto suffices = [&](Index degree) {
    Attempt attempt = closest_at_degree(outline, degree, tolerance);
    const bool met = attempt.meets <= tolerance;
    if (met || attempt.meets < best.meets || best.meets == infinity) best = std::move(attempt);
    return met;
  };
  // Past these, attempts are dear and the interpolant does as well.
  const Index top = std::clamp<Index>(4 * outline.count(), 128, 2048);
  for (Index degree = 1; degree <= top; degree *= 2) {
    if (!suffices(degree)) continue;
    least_sufficient(degree / 2 + 1, degree, suffices);
    break;
  }
  return best;
}

Trace within(const Outline& outline, double tolerance) {
  require_positive(tolerance, "the tolerance");
  const double wanted = tolerance / outline.scale();
  if (wanted < rounding_noise) {
    const double least = rounded_up_for_message(rounding_noise * outline.scale());
    fail(out_of_reach("tolerance", least),
         "a tolerance of {:g} is lost in rounding; give {:.2g} or more, or none to pass through the points",
         tolerance, least);
  }
  Attempt best = search_degrees(outline, wanted);
  if (best.meets <= wanted) return best.trace;

  const auto corner = outline.corner_near(best.worst_point);
  if (outline.count() <= limits::degree) {
    const Outcome outcome = interpolant(outline);
    if (const auto* trace = std::get_if<Trace>(&outcome)) {
      const double excess = corner ? outline.swing(Tabulated(trace->series), trace->parameters).excess : 0;
      const double meets = std::max(excess, outline.deviation(*trace));
      if (meets <= wanted) return *trace;
      best.meets = std::min(best.meets, meets);
    }
  }
  const std::string place = outline.name(corner.value_or(best.worst_point));
  if (best.meets == infinity) fail("every curve tried crosses itself near {}; give more points there", place);
  const double reachable = rounded_up_for_message(best.meets * outline.scale());
  if (outline.zigzags()) {
    fail(out_of_reach("tolerance", reachable),
         "the points zigzag, as noisy ones do, which keeps a smooth curve from coming within {:g} near {}; "
         "a tolerance of {:.2g} can be met, and one above the noise smooths it away",
         tolerance, outline.name(best.worst_point), reachable);
  }
  fail(out_of_reach("tolerance", reachable),
       "{} {} keeps a smooth curve from coming within {:g}{}; a tolerance of {:.2g} can be met",
       corner ? "the corner at" : "the detail near", place, tolerance,
       corner && outline.points().col(2).isZero(0) ? ", though `fit_outline` keeps corners" : "", reachable);
}

}  // namespace
}  // namespace epicycle::detail::point_fit

namespace epicycle {

Fitted<TrigCurve> fit(const Points& points, const FitOptions& options) {
  namespace method = detail::point_fit;
  if (options.degree && options.tolerance) detail::fail("give a degree or a tolerance, not both");
  const method::Outline outline(points);
  const method::Trace trace = [&] {
    if (options.degree) return method::at_degree(outline, *options.degree);
    if (options.tolerance) return method::within(outline, *options.tolerance);
    return method::through_points(outline);
  }();
  return {outline.curve(trace.series), outline.deviation(trace) * outline.scale()};
}

}  // namespace epicycle
