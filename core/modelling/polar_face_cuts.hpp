#pragma once

#include <vector>

#include "epicycle/nurbs.hpp"

namespace epicycle::detail {

/// Where to cut a clamped surface along u or v, with both ends, for Open CASCADE to measure its faces.
/// An exact form's higher derivatives really jump at its knots, and its weights may differ widely; both spoil
/// the kernel's integrals. With `capped`, the two borders along that direction bound plane faces too.
/// Each patch must then be `densely_knotted` along v.
std::vector<double> polar_face_cuts(const NurbsSurface& nurbs, const Box& box, bool along_u, bool capped);

}  // namespace epicycle::detail
