#include "modelling/contour_spine.hpp"

#include "forms/contour/contour_data.hpp"
#include "forms/polyline.hpp"
#include "modelling/parallel_stretch.hpp"
#include "modelling/split.hpp"

namespace epicycle::detail {
namespace {

/// The path, and its unit normal to the right, with the same knots.
using SpineCurves = std::pair<Chain, Chain>;

Vector right_of(const Segment& segment, double s) { return -to_the_left(segment.heading(s)); }

SpineCurves exact_spine(const Segment& segment) {
  const auto edges = [](const Segment& whole) {
    const NurbsCurve curve = whole.nurbs();
    return chain_cut_at(curve, corner_cuts(curve));
  };
  return {edges(segment), edges({right_of(segment, 0), right_of(segment, 1), segment.angle()})};
}

SpineCurves fitted_spine(const Segment& segment, double reach, double tolerance, double& deviation) {
  // The normal is what parts two parallels. A point on the far side misses by up to three of theirs.
  const auto [curves, miss] = splines_along({{segment, 0}, {segment, reach}}, tolerance / 3, false);
  deviation = std::max(deviation, 3 * miss);
  NurbsCurve normals = curves[1].nurbs();
  normals.poles = (normals.poles - curves[0].nurbs().poles) / reach;
  return {boundary_chain(curves[0].nurbs()), boundary_chain(normals)};
}

}  // namespace

Spine spine_of(const Contour& contour, double reach, double tolerance) {
  const Plane& frame = contour.frame();
  const double outward = std::copysign(1.0, vector_area(contour).dot(frame.normal));
  Spine spine;
  for (const Segment& segment : segments_of(contour)) {
    auto [paths, normals] = segment.spline() != nullptr
                                ? fitted_spine(segment, reach, tolerance, spine.deviation)
                                : exact_spine(segment);
    for (std::size_t k = 0; k < paths.size(); ++k) {
      for (Index i = 0; i < paths[k].poles.rows(); ++i) {
        paths[k].poles.row(i) = point_from(frame, row_of(paths[k].poles, i));
        normals[k].poles.row(i) = outward * direction_from(frame, row_of(normals[k].poles, i));
      }
      spine.pieces.push_back({std::move(paths[k]), std::move(normals[k].poles)});
    }
  }
  double weld = 0;
  for (std::size_t k = 0; k < spine.pieces.size(); ++k) {
    auto& [path, normals] = spine.pieces[k];
    const SpinePiece& next = spine.pieces[(k + 1) % spine.pieces.size()];
    weld = std::max(weld, reach * (normals.bottomRows(1) - next.normals.topRows(1)).norm());
    normals.bottomRows(1) = next.normals.topRows(1);
    path.poles.bottomRows(1) = next.path.poles.topRows(1);
  }
  spine.deviation += weld;
  return spine;
}

}  // namespace epicycle::detail
