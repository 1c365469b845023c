#include "modelling/p_spline_solid.hpp"

#include <algorithm>

#include "forms/polar/surface/surface_data.hpp"
#include "modelling/measure.hpp"
#include "modelling/split.hpp"
#include "nurbs/p_spline_surface_form.hpp"
#include "nurbs/periodic.hpp"

namespace epicycle::detail {
namespace {

/// An exact form's higher derivatives really jump at its knots, and its weights may differ widely. Both spoil
/// the kernel's integrals, so a direction is halved until the kernel can measure the net's lines along it.
class PolarFaceCuts {
 public:
  PolarFaceCuts(const NurbsSurface& nurbs, const Box& box, bool along_u)
      : axis_(along_u ? nurbs.u : nurbs.v), centre_((box.low + box.high) / 2) {
    constexpr Index most_lines = 32;  // any one between them bears on little of the volume
    const Index count_v = nurbs.v.pole_count();
    const Index across = along_u ? count_v : nurbs.u.pole_count();
    const Index count = std::min(across, most_lines);
    const Matrix rows = to_homogeneous(nurbs.poles, nurbs.weights, centre_);
    for (Index k = 0; k < count; ++k) {
      const Index line = k * (across - 1) / (count - 1);
      Matrix poles(axis_.pole_count(), rows.cols());
      for (Index i = 0; i < poles.rows(); ++i)
        poles.row(i) = rows.row(along_u ? i * count_v + line : line * count_v + i);
      lines_.push_back(unrolled(axis_, poles));
    }
    constexpr double thinnest = 1e-3;  // of its length, for a shell that is flat
    const Vector sides = (box.high - box.low).cwiseMax(thinnest * box.diagonal());
    area_ = sides.prod() / sides.maxCoeff();
  }

  std::vector<double> all() const {
    std::vector<double> cuts{axis_.knots[0]};
    for (Index i = 1; i < axis_.knots.size(); ++i) {
      if (axis_.multiplicities[i] >= axis_.degree) add(cuts, {cuts.back(), axis_.knots[i]}, 0);
    }
    return cuts;
  }

 private:
  /// Adds the cuts after the range's start, with its end.
  void add(std::vector<double>& cuts, Interval range, int depth) const {
    constexpr Index most_spans = 8;
    constexpr int most_halvings = 6;        // between knots; what is left then is a slight part of the volume
    constexpr double farthest_knot = 0.45;  // of the range: one nearer an end would leave too narrow a face
    const auto first = std::upper_bound(axis_.knots.begin(), axis_.knots.end(), range.low);
    const auto last = std::lower_bound(first, axis_.knots.end(), range.high);
    if (depth == most_halvings || (last - first < most_spans && measurable(range))) {
      cuts.push_back(range.high);
      return;
    }
    const double middle = (range.low + range.high) / 2;
    const auto knot = std::min_element(
        first, last, [&](double a, double b) { return std::abs(a - middle) < std::abs(b - middle); });
    const bool at_knot = knot != last && std::abs(*knot - middle) < farthest_knot * (range.high - range.low);
    const double cut = at_knot ? *knot : middle;
    add(cuts, {range.low, cut}, depth + (at_knot ? 0 : 1));
    add(cuts, {cut, range.high}, depth + (at_knot ? 0 : 1));
  }

  bool measurable(Interval range) const {
    return std::ranges::all_of(lines_, [&](const Spline& line) {
      const Spline piece = segment(line, range);
      WeightedPoles edge = from_homogeneous(piece.poles, Vector::Zero());
      const NurbsCurve curve{axis_of(piece), std::move(edge.poles), std::move(edge.weights)};
      return measurable_edges(curve, {Vector::Zero()}, area_, 0).size() == 1;
    });
  }

  SplineAxis axis_;
  Vector centre_;
  std::vector<Spline> lines_;  ///< about the centre
  double area_ = 0;            ///< about that of the least section
};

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

  brep::PatchGrid grid = patches_cut_at(nurbs, PolarFaceCuts(nurbs, part.report.box, true).all(),
                                        PolarFaceCuts(nurbs, part.report.box, false).all());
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
