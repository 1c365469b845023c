#include "modelling/strips.hpp"

#include <algorithm>

#include "epicycle/limits.hpp"
#include "modelling/split.hpp"
#include "modelling/sweep/net_fit.hpp"
#include "numeric/check.hpp"
#include "numeric/tolerances.hpp"

namespace epicycle::detail {
namespace {

/// The plane that holds every pole, with the patch's normal. The patch does not fold.
std::optional<Plane> plane_of_patch(const NurbsSurface& patch) {
  const Index last = patch.poles.rows() - 1;
  const Index count_v = patch.v.pole_count();
  const Vector origin = row_of(patch.poles, 0);
  const Vector diagonal = row_of(patch.poles, last) - origin;
  const Vector normal =
      cross(row_of(patch.poles, last + 1 - count_v) - row_of(patch.poles, count_v - 1), diagonal)
          .normalized();
  const double slack = rounding_noise * diagonal.norm() + storage_noise * origin.norm();
  const double height = ((patch.poles.rowwise() - origin.transpose()) * normal).cwiseAbs().maxCoeff();
  if (normal.isZero(0) || height > slack) return std::nullopt;
  return Plane{origin, diagonal.normalized(), normal};
}

void straighten_edge(brep::Trace& trace) {
  const auto* nurbs = std::get_if<NurbsCurve>(&trace.curve);
  if (nurbs == nullptr) return;
  const Vector start = end_of(trace, false);
  const Vector chord = end_of(trace, true) - start;
  const Vector direction = chord.normalized();
  const Points offsets = nurbs->poles.rowwise() - start.transpose();
  const double bow = (offsets - offsets * direction * direction.transpose()).rowwise().norm().maxCoeff();
  if (bow <= rounding_noise * chord.norm() + storage_noise * start.norm())
    trace = {brep::Line{start, direction}, {0, chord.norm()}};
}

/// The largest jump of the derivative of the strip's own degree along u, over the longer span beside it.
double sharpest_knot(const NurbsSurface& strip) {
  const int degree = strip.u.degree;
  const Values flat = flat_knots(strip.u);
  // A column for each row of poles.
  Matrix rates = strip.poles.transpose().reshaped(3 * strip.v.pole_count(), strip.u.pole_count());
  for (int order = 1; order <= degree; ++order) {
    for (Index i = rates.cols() - 1; i >= order; --i)
      rates.col(i) =
          (degree + 1 - order) * (rates.col(i) - rates.col(i - 1)) / (flat[i + degree + 1 - order] - flat[i]);
  }
  double sharpest = 0;
  for (Index i = degree + 1; i < rates.cols(); ++i) {
    const double span = std::max(flat[i] - flat[i - 1], flat[i + 1] - flat[i]);
    sharpest =
        std::max(sharpest, (rates.col(i) - rates.col(i - 1)).cwiseAbs().maxCoeff() * std::pow(span, degree));
  }
  return sharpest;
}

/// How many spans along u one face may have. A cubic through given sections can jump far more at its knots
/// than an approximation does, and the kernel's Gauss points take no notice of them.
Index measurable_spans(const Strips& strips, double thickness) {
  const SplineAxis& along = strips[0].u;
  if (along.degree != 3 || along.periodic) return along.knots.size();
  double sharpest = 0;
  for (const NurbsSurface& strip : strips) sharpest = std::max(sharpest, sharpest_knot(strip));
  // As measured, a volume is off by up to 1e-6 times the cube of the spans and the jump over the thickness.
  constexpr double allowed = 0.1;
  return static_cast<Index>(
      std::clamp<double>(std::cbrt(allowed * thickness / sharpest), 1, along.knots.size()));
}

/// The best node of a grid over a window of parameters.
struct GridSummit {
  double height = -infinity;
  /// About how much higher the patch may be beside it.
  double doubt = 0;
  std::array<Interval, 2> window{};
};

GridSummit summit_among(const Points& nodes, const Values& u, const Values& v, const Vector& direction) {
  const Matrix heights = (nodes * direction).reshaped(v.size(), u.size());
  Index i = 0;
  Index j = 0;
  const double height = heights.maxCoeff(&j, &i);
  const Index mid_i = std::clamp<Index>(i, 1, u.size() - 2);
  const Index mid_j = std::clamp<Index>(j, 1, v.size() - 2);
  const double bend = std::abs(heights(j, mid_i - 1) - 2 * heights(j, mid_i) + heights(j, mid_i + 1)) +
                      std::abs(heights(mid_j - 1, i) - 2 * heights(mid_j, i) + heights(mid_j + 1, i));
  // A parabola rises by an eighth of its second difference; this allows four times as much.
  return {height, bend / 2, {{{u[mid_i - 1], u[mid_i + 1]}, {v[mid_j - 1], v[mid_j + 1]}}}};
}

double climbed(const brep::Patch& patch, GridSummit summit, const Vector& direction, double precision) {
  constexpr Index steps = 8;
  while (summit.doubt > precision) {
    const Values u = brep::stepped(summit.window[0], steps);
    const Values v = brep::stepped(summit.window[1], steps);
    summit = summit_among(grid_on(patch, u, v), u, v, direction);
  }
  return summit.height;
}

Values steps_over_patch(const brep::Patch& patch, bool along_u) {
  constexpr Index fewest = 8;
  const auto* nurbs = std::get_if<NurbsSurface>(&patch);
  if (nurbs == nullptr) return brep::stepped(range_of(patch, along_u), fewest);
  const Values& knots = (along_u ? nurbs->u : nurbs->v).knots;
  return steps_between(knots, std::max<Index>(2, fewest / (knots.size() - 1)));
}

}  // namespace

NurbsSurface surface_on_rows(const SplineAxis& along_u, const std::vector<NurbsCurve>& rows) {
  const Index count = rows[0].poles.rows();
  const Index total = count * std::ssize(rows);
  if (total > limits::poles)
    fail("it would take {} poles, past the limit of {}; raise the tolerance", total, limits::poles);
  NurbsSurface surface{along_u, rows[0], Points(total, 3), Values(total)};
  for (Index i = 0; i < std::ssize(rows); ++i) {
    surface.poles.middleRows(i * count, count) = rows[i].poles;
    surface.weights.segment(i * count, count) = rows[i].weights;
  }
  return surface;
}

brep::Skin add_strips(brep::Brep& shape, const Strips& strips, bool inward, double thickness) {
  const Index most_spans = measurable_spans(strips, thickness);
  std::vector<brep::PatchGrid> grids;
  grids.reserve(strips.size());
  for (const NurbsSurface& strip : strips) grids.push_back(patches_of_strip(strip, most_spans));
  brep::PatchGrid whole{grids[0].count_u, 0, grids[0].closed_u, true, inward};
  for (const brep::PatchGrid& grid : grids) whole.count_v += grid.count_v;
  for (int i = 0; i < whole.count_u; ++i) {
    for (brep::PatchGrid& grid : grids) {
      for (int j = 0; j < grid.count_v; ++j)
        whole.patches.push_back(std::move(grid.patches[i * grid.count_v + j]));
    }
  }
  return add_grid(shape, std::move(whole));
}

void flatten_plane_patches(brep::Brep& shape) {
  std::vector<bool> on_patch(shape.edges.size());
  for (brep::Face& face : shape.faces) {
    if (const auto* nurbs = std::get_if<NurbsSurface>(std::get_if<brep::Patch>(&face.surface))) {
      if (const std::optional<Plane> plane = plane_of_patch(*nurbs)) face.surface = *plane;
    }
    if (std::holds_alternative<Plane>(face.surface)) continue;
    for (const brep::Use& use : face.loops[0]) on_patch[use.index] = true;
  }
  for (std::size_t i = 0; i < shape.edges.size(); ++i) {
    if (!on_patch[i]) straighten_edge(shape.edges[i].trace);
  }
}

Box box_of_patches(const brep::Brep& shape) {
  Box box{shape.vertices[0], shape.vertices[0]};
  for (const Vector& vertex : shape.vertices) box = {box.low.cwiseMin(vertex), box.high.cwiseMax(vertex)};
  const double precision = same_shape * box.diagonal() + storage_noise * box.high.norm();
  const auto direction = [](int side) -> Vector { return (side < 3 ? 1 : -1) * Vector::Unit(side % 3); };
  Eigen::Matrix<double, 6, 1> reach;
  reach << box.high, -box.low;

  std::vector<std::tuple<const brep::Patch*, int, GridSummit>> summits;
  for (const brep::Face& face : shape.faces) {
    const auto* patch = std::get_if<brep::Patch>(&face.surface);
    if (patch == nullptr) continue;
    const Values u = steps_over_patch(*patch, true);
    const Values v = steps_over_patch(*patch, false);
    const Points nodes = grid_on(*patch, u, v);
    for (int side = 0; side < 6; ++side) {
      const GridSummit summit = summit_among(nodes, u, v, direction(side));
      reach[side] = std::max(reach[side], summit.height);
      summits.emplace_back(patch, side, summit);
    }
  }
  for (const auto& [patch, side, summit] : summits) {
    if (summit.height + summit.doubt > reach[side])
      reach[side] = std::max(reach[side], climbed(*patch, summit, direction(side), precision));
  }
  return {-reach.tail<3>(), reach.head<3>()};
}

}  // namespace epicycle::detail
