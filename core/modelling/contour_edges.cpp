#include "modelling/contour_edges.hpp"

#include "forms/contour/contour_data.hpp"
#include "modelling/split.hpp"
#include "nurbs/open_forms.hpp"
#include "nurbs/periodic.hpp"
#include "nurbs/rounding.hpp"

namespace epicycle::detail {
namespace {

/// Of the contour's size. A flatter arc would lose its digits to a centre far away, and is made a spline.
constexpr double largest_true_radius = 1e4;

brep::Trace true_edge(const Segment& segment, const Plane& frame) {
  if (segment.is_line()) {
    const Vector chord = direction_from(frame, segment.end() - segment.start());
    return {brep::Line{point_from(frame, segment.start()), chord.normalized()}, {0, chord.norm()}};
  }
  const double sense = std::copysign(1.0, segment.angle());
  const Plane plane{point_from(frame, segment.centre()),
                    direction_from(frame, -sense * to_the_left(segment.heading(0))), sense * frame.normal};
  return {brep::Circle{plane, segment.radius()}, {0, std::abs(segment.angle())}};
}

Chain spline_edges(const Segment& segment, const Plane& frame, const std::vector<Vector>& centres,
                   double area, double tolerance) {
  // An arc's NURBS is formally only continuous between its quarter turns.
  const std::vector<Segment> parts = Segment(segment.nurbs()).smooth_parts();
  Chain edges;
  for (const Segment& part : parts) {
    NurbsCurve curve = part.nurbs();
    for (Index i = 0; i < curve.poles.rows(); ++i)
      curve.poles.row(i) = point_from(frame, row_of(curve.poles, i));
    const Chain cut = measurable_edges(curve, centres, area, tolerance);
    edges.insert(edges.end(), cut.begin(), cut.end());
  }
  return edges;
}

}  // namespace

ContourEdges edges_of_contour(const Contour& contour, const NurbsOptions& options) {
  const Box box = contour.bounding_box();
  const double area = contour.area();
  ContourEdges edges{{}, {{contour.degree()}, 0, true, contour_rounding(contour)}};
  double widest = 0;
  const Vector middle = (box.low + box.high) / 2;
  const Vector along = box.diagonal() / 2 * contour.frame().x_axis;
  const Vector across = box.diagonal() / 2 * contour.frame().y_axis();
  const std::vector<Vector> centres{middle, middle + along, middle + across};
  for (const Segment& segment : segments_of(contour)) {
    const bool round = segment.is_arc() && segment.radius() <= largest_true_radius * box.diagonal();
    if (!options.nurbs_only && (round || segment.is_line())) {
      edges.traces.push_back(true_edge(segment, contour.frame()));
      if (round) widest = std::max(widest, segment.radius());
      continue;
    }
    edges.figures.poles += segment.nurbs().poles.rows();
    for (NurbsCurve& edge :
         spline_edges(segment, contour.frame(), centres, area, usual_tolerance_share * box.diagonal()))
      edges.traces.push_back(brep::whole(std::move(edge)));
  }
  if (edges.traces.size() == 1)
    edges.traces = traces_of(chain_cut_at(std::get<NurbsCurve>(edges.traces[0].curve), {0, 0.5, 1}));
  const double bound = edges.figures.error_bound += pole_rounding(Vector::Zero(), widest, 0);
  const double tolerance = options.tolerance.value_or(0);
  if (bound > tolerance) fail_below_rounding(tolerance, bound);
  return edges;
}

}  // namespace epicycle::detail
