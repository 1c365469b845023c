#pragma once

#include "epicycle/nurbs.hpp"
#include "modelling/loft/ribs.hpp"

/// Interpolation from rib to rib. Each column of `data` belongs to one rib, and holds whatever describes it:
/// coefficients or poles. Interpolating those interpolates the curves.
namespace epicycle::detail {

/// From 0 to 1, by the distance along the ribs' normals, so that parallel ribs give plane slices.
std::vector<double> nodes_from_end_to_end(const std::vector<Rib>& ribs);

/// Gives the knots, and turns each column into a row of poles. Unless `ruled`, it is the cubic spline without
/// knots at the second node and the last but one, which holds every cubic; three ribs give a parabola.
SplineAxis interpolate_from_end_to_end(const std::vector<Rib>& ribs, bool ruled, Matrix& data);

/// One series for each row of `data`, in the columns of the result. The ribs stand at equal steps, or as far
/// apart as their planes or their centres are: whichever ripples least. Three go by their planes.
Matrix interpolated_round_ring(const std::vector<Rib>& ribs, const Matrix& data);

}  // namespace epicycle::detail
