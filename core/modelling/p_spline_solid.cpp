#include "modelling/p_spline_solid.hpp"

#include "forms/polar/surface/surface_data.hpp"
#include "modelling/measure.hpp"
#include "modelling/polar_face_cuts.hpp"
#include "modelling/split.hpp"
#include "modelling/strips.hpp"
#include "numeric/check.hpp"
#include "nurbs/p_spline_surface_form.hpp"
#include "nurbs/periodic.hpp"

namespace epicycle::detail {
namespace {

/// The kernel takes its count of points both ways from the knots along v.
void knot_densely_along_v(NurbsSurface& patch) {
  const Index count = patch.v.pole_count();
  std::vector<NurbsCurve> rows;
  rows.reserve(patch.u.pole_count());
  for (Index i = 0; i < patch.u.pole_count(); ++i) {
    rows.push_back(densely_knotted(
        {patch.v, patch.poles.middleRows(i * count, count), patch.weights.segment(i * count, count)}));
  }
  patch = surface_on_rows(patch.u, rows);
}

/// Cutting patches leaves a pole's control points apart by rounding.
void restore_pole(brep::PatchGrid& grid, bool high, const Vector& point) {
  for (Index i = 0; i < grid.count_u; ++i) {
    auto& patch = std::get<NurbsSurface>(grid.patches[i * grid.count_v + (high ? grid.count_v - 1 : 0)]);
    const Index count = patch.v.pole_count();
    for (Index k = high ? count - 1 : 0; k < patch.poles.rows(); k += count) patch.poles.row(k) = point;
  }
}

}  // namespace

Part p_spline_surface_part(const Object& object, const NurbsOptions& options) {
  const auto& surface = std::get<PSplineSurface>(object.geometry);
  const PSplineSurfaceData& data = Access::data(surface);
  Part part = described_part(object, "solid");
  const NurbsSurface nurbs =
      p_spline_surface_nurbs(surface, options, tolerance_of(options, [&] { return part.report.box; }));
  const NurbsReport figures = figures_of_nurbs(nurbs);
  warn_if_approximated(object, figures, part.warnings);
  part.report.nurbs = figures;

  const bool capped = !data.spherical() && part.report.volume.has_value();
  brep::PatchGrid grid = patches_cut_at(nurbs, polar_face_cuts(nurbs, part.report.box, true, capped),
                                        polar_face_cuts(nurbs, part.report.box, false, false));
  for (brep::Patch& patch : grid.patches) knot_densely_along_v(std::get<NurbsSurface>(patch));
  grid.closed_u = goes_round(data);
  for (const bool high : {false, true}) {
    if (ends_in_a_point(data, high))
      restore_pole(grid, high, row_of(nurbs.poles, high ? nurbs.poles.rows() - 1 : 0));
  }
  const brep::Skin skin = add_grid(part.brep, std::move(grid));
  if (!part.report.volume) {
    part.brep.sheet = skin.faces;
    part.report.shape = "shell";
    // A gap that is too small for the kernel was meant to be none, so the refusal must name it.
    at_place(surface.solid_defect().value_or(""), [&] { return kernel_tolerance(part.brep); });
  } else if (data.spherical()) {
    part.brep.solids = {{skin.faces}};
  } else {
    const auto cap_at = [&frame = data.net.frame](double height) {
      return Plane{frame.origin + height * frame.normal, frame.x_axis, frame.normal};
    };
    add_capped_solid(part.brep, {skin}, cap_at(surface.domain_v().low), cap_at(surface.domain_v().high));
  }
  return part;
}

}  // namespace epicycle::detail
