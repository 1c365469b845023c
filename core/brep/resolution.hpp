#pragma once

#include "modelling/part.hpp"

/// What Open CASCADE can tell apart, for every front end that builds a part in such a kernel.
namespace epicycle::detail {

/// The tolerance of the part's vertices, edges and faces. Throws Error for an edge, a height, an arc or
/// a gap that would vanish in it.
double resolved_tolerance(const Part& part);

/// The side of a patch that runs along u or v, where the other parameter is high or low.
NurbsCurve boundary_curve(const NurbsSurface& patch, bool along_u, bool high);

/// How far the poles reach from the first, along any axis; 0 for a side that is a pole of its surface.
double extent_of_poles(const Points& poles);

}  // namespace epicycle::detail
