#pragma once

#include "epicycle/p_spline_surface.hpp"
#include "forms/spline.hpp"

namespace epicycle::detail {

/// Clamped both ways, and exact; or past degree 25 within a proven bound, unless `options.exact` is set.
/// A seam, and a pole that is a single point, close bit for bit. Throws Error unless the bound meets the
/// tolerance.
NurbsSurface p_spline_surface_nurbs(const PSplineSurface& surface, const NurbsOptions& options,
                                    double tolerance);

}  // namespace epicycle::detail
