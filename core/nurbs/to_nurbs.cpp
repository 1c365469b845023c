#include "epicycle/limits.hpp"
#include "forms/trig/curve_data.hpp"
#include "forms/trig/surface_data.hpp"
#include "numeric/check.hpp"
#include "nurbs/open_forms.hpp"
#include "nurbs/p_spline_surface_form.hpp"
#include "nurbs/periodic.hpp"
#include "nurbs/rounding.hpp"

namespace epicycle {

double detail::tolerance_of(const NurbsOptions& options, const std::function<Box()>& box) {
  if (options.degree < 2 || options.degree > limits::nurbs_degree) {
    fail("the NURBS degree must be from 2 to {}, not {}", limits::nurbs_degree, options.degree);
  }
  if (!options.tolerance) return usual_tolerance_share * std::max(box().diagonal(), 1.0);
  require_positive(*options.tolerance, "the tolerance");
  return *options.tolerance;
}

NurbsSurface detail::periodic_nurbs(const Series& series, const Sheet& sheet, const NurbsOptions& options,
                                    double tolerance) {
  if (!options.exact) return certified_nurbs(series, sheet, options.degree, tolerance);
  NurbsSurface nurbs = exact_nurbs(series, sheet);
  if (nurbs.error_bound > tolerance) fail_below_rounding(tolerance, nurbs.error_bound);
  return nurbs;
}

NurbsCurve to_nurbs(const Curve& curve, const NurbsOptions& options) {
  const double tolerance = detail::tolerance_of(options, [&] { return curve.bounding_box(); });
  if (const auto* polar = dynamic_cast<const PSpline*>(&curve))
    return detail::nurbs_of(*polar, options, tolerance);
  if (const auto* open = dynamic_cast<const RationalCurve*>(&curve))
    return detail::nurbs_of(*open, options, tolerance);
  if (const auto* contour = dynamic_cast<const Contour*>(&curve))
    return detail::nurbs_of(*contour, tolerance);
  NurbsSurface nurbs = detail::periodic_nurbs(detail::series_of(dynamic_cast<const TrigCurve&>(curve)), {},
                                              options, tolerance);
  return {std::move(nurbs.u), std::move(nurbs.poles), std::move(nurbs.weights), nurbs.exact,
          nurbs.error_bound};
}

NurbsSurface to_nurbs(const Surface& surface, const NurbsOptions& options) {
  if (const auto* polar = dynamic_cast<const PSplineSurface*>(&surface)) {
    const double tolerance = detail::tolerance_of(options, [&] { return surface.bounding_box(); });
    return detail::p_spline_surface_nurbs(*polar, options, tolerance);
  }
  return to_nurbs(dynamic_cast<const CyclicSurface&>(surface), options);
}

NurbsSurface to_nurbs(const CyclicSurface& surface, const NurbsOptions& options) {
  const double tolerance = detail::tolerance_of(options, [&] { return surface.bounding_box(); });
  return detail::periodic_nurbs(detail::series_of(surface), {}, options, tolerance);
}

}  // namespace epicycle
