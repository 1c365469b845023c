#pragma once

#include "modelling/part.hpp"
#include "nurbs/spline.hpp"

/// Open CASCADE judges continuity by multiplicity alone, and integrates over an edge or a face with a
/// fixed number of points. So shapes are cut at every C0 knot, and what bounds an area or a volume is
/// also cut into pieces of few spans.
namespace epicycle::detail {

/// The ends of the domain, and the C0 knots between them.
std::vector<double> corner_cuts(const NurbsCurve& curve);

/// `cuts` rise, and hold those of corner_cuts. A lone edge stays periodic where it can.
Chain chain_cut_at(const NurbsCurve& curve, const std::vector<double>& cuts, bool closed);

/// One edge, unless the curve has C0 knots.
Chain bare_chain(const NurbsCurve& curve, bool closed);

/// Short edges, two or more. Curves with the same knots are cut alike.
Chain boundary_chain(const NurbsCurve& curve);

/// Two edges or more, short enough for the kernel to measure the `area` that they enclose.
Chain measurable_chain(const NurbsCurve& curve, double area);

/// An estimate of how far off the kernel measures the area within these edges.
double kernel_area_error(const Chain& chain);

Chain reversed(Chain chain);

/// Patches over the given ranges, whose ends are knots. A direction is closed if it spans a period.
PatchGrid patches_of(const NurbsSurface& surface, Interval range_u, Interval range_v);

/// Makes both open sides across `axis` single points, and gives the farthest that a pole moved.
double collapse_sides(PatchGrid& grid, int axis);

}  // namespace epicycle::detail
