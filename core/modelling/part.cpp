#include "modelling/part.hpp"

#include <cmath>

#include "forms/polyline.hpp"
#include "forms/trig/surface_data.hpp"
#include "modelling/circle.hpp"
#include "modelling/contour_edges.hpp"
#include "modelling/measure.hpp"
#include "modelling/p_spline_solid.hpp"
#include "modelling/split.hpp"
#include "numeric/check.hpp"
#include "nurbs/edge_nurbs.hpp"
#include "nurbs/periodic.hpp"
#include "nurbs/rounding.hpp"

namespace epicycle::detail {
namespace {

brep::PatchGrid skin_of(const CyclicSurface& surface, const NurbsOptions& options, Part& part) {
  const double tolerance = tolerance_of(options, [&] { return part.report.box; });
  const Sheet& sheet = sheet_of(surface);
  // Closing the poles of a sphere-like surface spends some of the tolerance.
  constexpr int most_halvings = 4;  // the spline then takes a sixteenth, so the rest is the surface's own gap
  for (int attempt = 0;; ++attempt) {
    const NurbsSurface nurbs =
        periodic_nurbs(series_of(surface), sheet, options, std::ldexp(tolerance, -attempt));
    brep::PatchGrid grid = patches_of(nurbs, sheet.range(0), sheet.range(1));
    const double bound =
        nurbs.error_bound + (sheet.polar_axis < 0 ? 0 : collapse_sides(grid, sheet.polar_axis));
    part.report.nurbs = {{nurbs.u.degree, nurbs.v.degree}, nurbs.poles.rows(), nurbs.exact, bound};
    grid.inward = measures_of(surface).signed_volume < 0;
    if (bound <= tolerance) return grid;
    if (nurbs.exact || attempt == most_halvings) {
      fail(out_of_reach("tolerance", 2 * bound),
           "the surface closes at its poles only to {:.1e} mm; ask for a tolerance of {:.1e} mm or more",
           bound - nurbs.error_bound, 2 * bound);
    }
  }
}

Part bare_part(const Object& object, const Curve& curve, const NurbsOptions& options) {
  Part part = described_part(object, "wire");
  const NurbsCurve nurbs = reported_nurbs(object, options, part);
  part.brep.wire = add_chain(part.brep, traces_of(chain_cut_at(nurbs, corner_cuts(nurbs))), curve.closed());
  return part;
}

Part bare_part(const Object& object, const Contour& contour, NurbsOptions options) {
  Part part = described_part(object, "wire");
  options.tolerance = tolerance_of(options, [&] { return part.report.box; });
  auto [traces, figures] = edges_of_contour(contour, options);
  if (const auto round = circle_along(contour, contour.frame(), options)) {
    const bool clockwise = vector_area(contour).dot(contour.frame().normal) < 0;
    brep::Circle circle = round->circle;
    if (clockwise) circle.plane.normal *= -1;
    traces = {whole(circle)};
    figures = round->figures;
  }
  part.report.nurbs = figures;
  part.brep.wire = add_chain(part.brep, std::move(traces), true);
  return part;
}

Part bare_part(const Object& object, const PSplineSurface& /*surface*/, const NurbsOptions& options) {
  return p_spline_surface_part(object, options);
}

Part bare_part(const Object& object, const CyclicSurface& surface, const NurbsOptions& options) {
  Part part = described_part(object, "solid");
  const brep::Shell shell = add_grid(part.brep, skin_of(surface, options, part)).faces;
  if (part.report.volume) {
    part.brep.solids = {{shell}};
  } else {
    part.brep.sheet = shell;
    part.report.shape = "shell";
  }
  return part;
}

}  // namespace

Part described_part(const Object& object, const char* shape) {
  Part part;
  part.report = report_on(object, part.warnings);
  part.report.shape = shape;
  return part;
}

NurbsCurve reported_nurbs(const Object& object, NurbsOptions options, Part& part) {
  options.tolerance = tolerance_of(options, [&] { return part.report.box; });
  NurbsCurve nurbs = edge_nurbs(*as_curve(object.geometry), options);
  NurbsReport figures = figures_of_nurbs(nurbs);
  warn_if_approximated(object, figures, part.warnings);
  part.report.nurbs = std::move(figures);
  return nurbs;
}

Part part_of(const Object& object, const NurbsOptions& options) {
  return std::visit([&](const auto& form) { return bare_part(object, form, options); }, object.geometry);
}

}  // namespace epicycle::detail
