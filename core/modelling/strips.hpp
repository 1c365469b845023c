#pragma once

#include "brep/assembly.hpp"

/// The side of a loft or of a twisted extrusion: strips that run along u, and lie side by side round v.
/// All have the same knots in u.
namespace epicycle::detail {

using Strips = std::vector<NurbsSurface>;

/// Cuts them into patches that the kernel can measure. `inward` is as a PatchGrid's, and
/// `thickness` is the least area over perimeter of a slice.
brep::Skin add_strips(brep::Brep& shape, const Strips& strips, bool inward, double thickness);

/// Puts each flat NURBS face on its plane, and a straight edge between two planes on a line. CAD programs
/// sketch on planes, and mate them.
void flatten_plane_patches(brep::Brep& shape);

/// The tight box of the vertices and of the faces on patches.
Box box_of_patches(const brep::Brep& shape);

/// The surface whose rows of poles are those of these curves, which share their knots.
NurbsSurface surface_on_rows(const SplineAxis& along_u, const std::vector<NurbsCurve>& rows);

}  // namespace epicycle::detail
