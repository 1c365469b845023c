#include "modelling/wall/skin.hpp"

#include "forms/trig/surface_data.hpp"
#include "modelling/measure.hpp"
#include "modelling/offset.hpp"
#include "modelling/split.hpp"
#include "modelling/turn_ends.hpp"
#include "modelling/wall/room.hpp"
#include "numeric/check.hpp"
#include "numeric/tolerances.hpp"
#include "nurbs/periodic.hpp"
#include "nurbs/rounding.hpp"

namespace epicycle::detail {
namespace {

/// Of the tolerance. A series gains digits far more cheaply than a spline does.
constexpr double share_of_skin_series = 0.1;

/// Moves the first and the last row of poles into their planes, and gives the farthest move. The rows between
/// share both moves by their Greville abscissae, so that the surface gets no kink.
double press_ends_into_planes(Spline& rows, Interval sector) {
  const Index last = rows.poles.rows() - 1;
  const Index count = rows.poles.cols() / 3;
  const auto move_into = [&](Index row, double angle) -> Matrix {
    const Vector normal = meridian_plane(angle).normal;
    return -(rows.poles.row(row).reshaped(count, 3) * normal) * normal.transpose();
  };
  const Matrix at_start = move_into(0, sector.low);
  const Matrix at_end = move_into(last, sector.high);
  const double length = rows.knots[rows.knots.size() - 1] - rows.knots[0];
  for (Index row = 0; row <= last; ++row) {
    const double share =
        row == last ? 1 : (rows.knots.segment(row + 1, rows.degree).array() - rows.knots[0]).mean() / length;
    const Matrix move = (1 - share) * at_start + share * at_end;
    rows.poles.row(row) += move.reshaped().transpose();
  }
  return std::max(at_start.rowwise().norm().maxCoeff(), at_end.rowwise().norm().maxCoeff());
}

/// Of a series in the sector's chart.
NurbsSurface sector_of_spline(const Series& series, Interval sector, int degree, double tolerance) {
  const double span = sector.high - sector.low;
  const auto starting_at = [&](double lead) {
    Series turned = series;
    turned.coefficients = phase_shifted(series.coefficients, sector.low - lead);
    turned.noise += sum_rounding(series.degree_u()) * extent(series);
    return certified_nurbs(turned, {}, degree, tolerance);
  };
  NurbsSurface nurbs = starting_at(0);
  // An end just past a knot would leave a span too short for a kernel, so the knots then move by half a span.
  constexpr double sliver = 0.05;
  const double step = nurbs.u.knots[1];
  const double lead =
      span > step / 2 && std::fmod(span + sliver * step / 2, step) < sliver * step && span + step / 2 < two_pi
          ? step / 2
          : 0;
  if (lead > 0) nurbs = starting_at(lead);

  Spline rows =
      segment(unrolled(nurbs.u, rows_to_blocks(nurbs.poles, nurbs.v.pole_count())), {lead, lead + span});
  nurbs.error_bound +=
      press_ends_into_planes(rows, sector) + pole_rounding(Vector::Zero(), radius_of(nurbs.poles), degree);
  nurbs.u = axis_of(rows);
  nurbs.poles = blocks_to_rows(rows.poles, 3);
  nurbs.weights = Values::Ones(nurbs.poles.rows());
  return nurbs;
}

/// Closing the poles, or flattening the ends, spends some of the tolerance.
void add_patches(const Series& series, const Sheet& sheet, const SkinOptions& options, double tolerance,
                 ParallelSkin& skin) {
  constexpr int most_halvings = 4;  // the spline then takes a sixteenth, so the rest is the surface's own gap
  constexpr double share_before_pressing = 0.9;
  const double first = options.sector ? share_before_pressing * tolerance : tolerance;
  for (int attempt = 0;; ++attempt) {
    const double aim = std::ldexp(first, -attempt);
    const NurbsSurface nurbs =
        with_tolerance_share(aim / options.tolerance, "the spline gets only a part of it", [&] {
          return options.sector ? sector_of_spline(series, *options.sector, options.degree, aim)
                                : certified_nurbs(series, sheet, options.degree, aim);
        });
    skin.nurbs = figures_of_nurbs(nurbs);
    skin.grid = patches_of(nurbs, nurbs.u.domain(), sheet.range(1));
    if (sheet.polar_axis >= 0) skin.nurbs.error_bound += collapse_sides(skin.grid, sheet.polar_axis);
    if (skin.nurbs.error_bound <= tolerance) return;
    if (attempt == most_halvings) {
      const double offer = rounded_up_for_message(3 * skin.nurbs.error_bound);
      fail(out_of_reach("tolerance", offer),
           "the surface closes only to {:.1e} mm; ask for {:.2g} mm or more", skin.nurbs.error_bound, offer);
    }
  }
}

ParallelSkin skin_of_parallel(const Parallel& parallel, const SkinOptions& options) {
  const BaseSurface& base = parallel.base();
  // The same for every skin, so that the larger bound of two and their larger deviation still add up within
  // it.
  const double rest = (1 - share_of_skin_series) * options.tolerance;
  ParallelSkin skin;
  if (parallel.unmoved() && !options.sector && base.series) {
    add_patches(*base.series, base.sheet, options, rest, skin);
    skin.box = base.box;
    skin.measures = measures_of_parallel(parallel, {}, *base.series, options.volume_share);
  } else {
    const auto chart = options.sector ? std::optional(SectorChart(parallel, *options.sector)) : std::nullopt;
    const Fitted<CyclicSurface> fitted = with_tolerance_share(
        share_of_skin_series, "the series gets a tenth of the tolerance",
        [&] { return series_of_parallel(parallel, chart, share_of_skin_series * options.tolerance); });
    const Series& series = series_of(fitted.form);
    add_patches(series, base.sheet, options, rest, skin);
    skin.deviation = fitted.deviation;
    skin.box = options.sector ? box_between(series, *options.sector) : fitted.form.bounding_box();
    skin.measures = measures_of_parallel(parallel, chart, series, options.volume_share);
  }
  skin.grid.inward = base.outward * (options.sector ? base.windings[0] : 1) < 0;
  return skin;
}

}  // namespace

ParallelSkin skin_within_room(const Parallel& parallel, SkinOptions options, double room) {
  return within_room(std::min(options.tolerance, 10 * coarsest_offset_share * parallel.size()), room,
                     [&](double allowed) {
                       options.tolerance = allowed;
                       return skin_of_parallel(parallel, options);
                     });
}

double volume_share_for(const Surface& surface, double thickness) {
  constexpr double volume_precision = 1e-9;
  return std::clamp(volume_precision * thickness * surface.area() / surface.volume(), rounding_noise,
                    volume_precision);
}

brep::Narrows narrows_of_sector(const Parallel& outer, Interval sector) {
  const double span = sector.high - sector.low;
  double radius = infinity;
  for (const double v : uniform_angles(4 * outer.waves(1) + 16)) {
    const RaysOfIsocurve rays_at = outer.along(v);
    const Values u = outer.parameters_at_angles(rays_at, Values::Constant(1, sector.low), v);
    radius = std::min(radius, rays_at(u)[0].tip().head<2>().norm());
  }
  return {radius * std::min(span, two_pi - span), "a distance between the caps"};
}

void report_on_skins(const ParallelSkin& outer, const ParallelSkin* inner, ObjectReport& report) {
  report.box = outer.box;
  report.area = outer.measures.area + outer.measures.cap_area;
  report.volume = outer.measures.volume;
  report.nurbs = {outer.nurbs.degree, outer.nurbs.poles, false, outer.nurbs.error_bound};
  report.deviation = outer.deviation;
  if (inner == nullptr) return;
  *report.area += inner->measures.area - inner->measures.cap_area;
  *report.volume -= inner->measures.volume;
  report.nurbs->poles += inner->nurbs.poles;
  report.nurbs->error_bound = std::max(outer.nurbs.error_bound, inner->nurbs.error_bound);
  report.deviation = std::max(outer.deviation, inner->deviation);
}

void add_solid_between(brep::Brep& shape, const std::vector<brep::Skin>& skins,
                       const std::optional<Interval>& sector) {
  if (sector)
    return add_capped_solid(shape, skins, meridian_plane(sector->low), meridian_plane(sector->high));
  shape.solids.emplace_back();
  for (const brep::Skin& skin : skins) shape.solids.back().push_back(skin.faces);
}

}  // namespace epicycle::detail
