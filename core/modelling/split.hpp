#pragma once

#include "brep/assembly.hpp"
#include "forms/spline.hpp"

/// Open CASCADE judges continuity by multiplicity alone, and integrates over an edge or a face with a
/// fixed number of points. So shapes are cut at every C0 knot, and what bounds an area or a volume is
/// also cut into pieces of few spans.
namespace epicycle::detail {

/// Edges that follow one another. Only a lone edge can be periodic; none holds a C0 knot.
using Chain = std::vector<NurbsCurve>;

std::vector<brep::Trace> traces_of(Chain chain);

/// The same curve over one period, clamped.
NurbsCurve clamped(const NurbsCurve& curve);

/// The same clamped edge, with more knots if it has few. Open CASCADE integrates along a face with no more
/// points than across it, and a plain side would get 8: too few for a long stretch.
NurbsCurve densely_knotted(const NurbsCurve& edge);

/// The ends of the domain, and the C0 knots between them.
std::vector<double> corner_cuts(const NurbsCurve& curve);

/// `cuts` rise, and hold those of corner_cuts. A lone edge stays periodic where it can.
Chain chain_cut_at(const NurbsCurve& curve, const std::vector<double>& cuts);

/// Short edges, two or more. Curves with the same knots are cut alike.
Chain boundary_chain(const NurbsCurve& curve);

/// Two edges or more, short enough for the kernel to measure the `area` that they enclose.
Chain measurable_chain(const NurbsCurve& curve, double area);

/// The same for one smooth piece of an outline, in as few edges as will do. The kernel measures from a point
/// among the vertices, so they must do from each of these, which span the plane.
Chain measurable_edges(const NurbsCurve& piece, const std::vector<Vector>& centres, double area,
                       double tolerance);

/// An estimate of how far off the kernel measures the area within these edges.
double kernel_area_error(const Chain& chain);

Chain reversed(Chain chain);

/// Patches over the given ranges, whose ends are knots. A direction is closed if it spans a period.
brep::PatchGrid patches_of(const NurbsSurface& surface, Interval range_u, Interval range_v);
/// Those over its whole domain, with no more spans along u than this either.
brep::PatchGrid patches_of_strip(const NurbsSurface& strip, Index most_spans);
/// The same between given cuts, which rise, and hold both ends and every C0 knot.
brep::PatchGrid patches_cut_at(const NurbsSurface& surface, const std::vector<double>& cuts_u,
                               const std::vector<double>& cuts_v);

/// Makes both open sides across `axis` single points, and gives the farthest that a control point moved.
double collapse_sides(brep::PatchGrid& grid, int axis);

}  // namespace epicycle::detail
