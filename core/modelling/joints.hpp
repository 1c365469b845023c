#pragma once

#include "modelling/part.hpp"

/// A parametric modeller refers to an edge by its number, so a curve that is edited there must keep its
/// edges. Its joints are the shares of its domain at which they begin: 0 first, and rising to under 1.
/// A contour has joints of its own, and ignores these.
namespace epicycle::detail {

/// Where a face's outline is cut, with the longest edges halved until there are `least_edges`. A curve
/// that bounds no face is cut only at its corners.
std::vector<double> natural_joints(const Object& object, const NurbsOptions& options, int least_edges);

/// A face or a wire with one edge for each joint. A corner draws the nearest joint to it; only corners
/// that outnumber the joints add edges, with a warning. A closed curve of several edges runs anticlockwise.
Part jointed_part(const Object& object, const NurbsOptions& options, const std::vector<double>& joints,
                  bool face);

}  // namespace epicycle::detail
