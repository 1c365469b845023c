#pragma once

#include "modelling/planar.hpp"

namespace epicycle::detail {

/// A twisted or tapered extrusion. Every slice is a similar copy of the face, so none can fold.
/// The motion's spline and the rounding stay within `tolerance`; their bound is added to the report's.
Part twisted_part(PlanePart base, const Extrusion& extrusion, const NurbsOptions& options, double tolerance);

}  // namespace epicycle::detail
