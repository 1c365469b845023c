#include "modelling/p_spline_solid.hpp"

#include "forms/polar/surface/surface_data.hpp"
#include "forms/trig/series.hpp"
#include "modelling/measure.hpp"
#include "modelling/split.hpp"
#include "nurbs/p_spline_surface_form.hpp"
#include "nurbs/periodic.hpp"

namespace epicycle::detail {
namespace {

/// An exact form's higher derivatives really jump at its knots, which spoils the kernel's integrals across
/// them. So each span is a face, until the spans are many and their jumps small.
std::vector<double> polar_face_cuts(const SplineAxis& axis) {
  constexpr Index few_faces = 32;
  constexpr Index most_spans = 4;
  constexpr double sliver = 1e-3;  // of the mean span: such a face could be too narrow for the kernel
  const Index spans = axis.knots.size() - 1;
  const Index step = std::min((spans + few_faces - 1) / few_faces, most_spans);
  const double narrowest = sliver * (axis.knots[spans] - axis.knots[0]) / static_cast<double>(spans);
  std::vector<double> cuts{axis.knots[0]};
  for (Index i = 1, last = 0; i <= spans; ++i) {
    const bool corner = axis.multiplicities[i] >= axis.degree;
    if (!corner && (i - last < step || axis.knots[i] - cuts.back() < narrowest ||
                    axis.knots[i + 1] - axis.knots[i] < narrowest))
      continue;
    cuts.push_back(axis.knots[i]);
    last = i;
  }
  return cuts;
}

/// The same grid as `patches_of` gives, but for the places of the cuts.
brep::PatchGrid polar_patches(const NurbsSurface& nurbs) {
  const std::vector<double> along_s = polar_face_cuts(nurbs.u);
  const std::vector<double> along_t = polar_face_cuts(nurbs.v);
  brep::PatchGrid grid{static_cast<int>(along_s.size()) - 1, static_cast<int>(along_t.size()) - 1, false,
                       false};
  const Vector centre = nurbs.poles.colwise().mean();
  const Matrix rows = to_homogeneous(nurbs.poles, nurbs.weights, centre);
  const auto channels = static_cast<int>(rows.cols());
  const Spline whole = unrolled(nurbs.u, rows_to_blocks(rows, nurbs.v.pole_count()));
  for (int i = 0; i < grid.count_u; ++i) {
    const Spline strip = segment(whole, {along_s[i], along_s[i + 1]});
    const Spline across = unrolled(nurbs.v, axes_swapped(strip.poles, channels));
    for (int j = 0; j < grid.count_v; ++j) {
      const Spline cell = segment(across, {along_t[j], along_t[j + 1]});
      WeightedPoles net =
          from_homogeneous(cell.poles.reshaped(cell.poles.size() / channels, channels), centre);
      grid.patches.emplace_back(NurbsSurface{axis_of(strip), axis_of(cell), std::move(net.poles),
                                             std::move(net.weights), nurbs.exact, nurbs.error_bound});
    }
  }
  return grid;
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

  brep::PatchGrid grid = polar_patches(nurbs);
  grid.closed_u = goes_round(data);
  for (const bool high : {false, true}) {
    if (ends_in_a_point(data, high))
      restore_pole(grid, high, row_of(nurbs.poles, high ? nurbs.poles.rows() - 1 : 0));
  }
  const brep::Skin skin = add_grid(part.brep, std::move(grid));
  if (!part.report.volume) {
    part.brep.sheet = skin.faces;
    part.report.shape = "shell";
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
