#include "modelling/part.hpp"

#include <cmath>

#include "forms/trig/surface_data.hpp"
#include "modelling/measure.hpp"
#include "modelling/split.hpp"
#include "numeric/check.hpp"
#include "nurbs/periodic.hpp"
#include "nurbs/rounding.hpp"

namespace epicycle::detail {
namespace {

void add_skin(const CyclicSurface& surface, const NurbsOptions& options, Part& part) {
  const double tolerance = tolerance_of(options, [&] { return part.report.box; });
  const Sheet& sheet = sheet_of(surface);
  // Closing the poles of a sphere-like surface spends some of the tolerance.
  for (int attempt = 0;; ++attempt) {
    const NurbsSurface nurbs =
        periodic_nurbs(series_of(surface), sheet, options, std::ldexp(tolerance, -attempt));
    part.skin = patches_of(nurbs, sheet.range(0), sheet.range(1));
    const double bound =
        nurbs.error_bound + (sheet.polar_axis < 0 ? 0 : collapse_sides(part.skin, sheet.polar_axis));
    part.report.nurbs = {{nurbs.u.degree, nurbs.v.degree}, nurbs.poles.rows(), nurbs.exact, bound};
    for (NurbsSurface& patch : part.skin.patches) patch.error_bound = bound;
    if (bound <= tolerance) break;
    if (nurbs.exact || attempt == 4) {
      fail("the surface closes at its poles only to {:.1e} mm; ask for a tolerance of {:.1e} mm or more",
           bound - nurbs.error_bound, 2 * bound);
    }
  }
  part.skin.inward = measures_of(surface).signed_volume < 0;
}

}  // namespace

Part described_part(const Object& object, Part::Kind kind, const char* shape) {
  Part part{kind};
  part.report = report_on(object, part.warnings);
  part.report.shape = shape;
  return part;
}

NurbsCurve reported_nurbs(const Object& object, NurbsOptions options, Part& part) {
  options.tolerance = tolerance_of(options, [&] { return part.report.box; });
  NurbsCurve nurbs = to_nurbs(*as_curve(object.geometry), options);
  NurbsReport figures = figures_of_nurbs(nurbs);
  warn_if_approximated(object, figures, part.warnings);
  part.report.nurbs = std::move(figures);
  return nurbs;
}

Part part_of(const Object& object, const NurbsOptions& options) {
  if (const Curve* curve = as_curve(object.geometry)) {
    Part part = described_part(object, Part::Kind::wire, "wire");
    part.chains = {bare_chain(reported_nurbs(object, options, part), curve->closed())};
    return part;
  }
  Part part = described_part(object, Part::Kind::solid, "solid");
  if (!part.report.volume) {
    part.kind = Part::Kind::shell;
    part.report.shape = "shell";
  }
  add_skin(std::get<CyclicSurface>(object.geometry), options, part);
  return part;
}

}  // namespace epicycle::detail
