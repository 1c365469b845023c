#pragma once

#include "brep/geometry.hpp"
#include "epicycle/measures.hpp"

namespace epicycle::detail {

struct ProvenCircle {
  /// In the plane that was given, and anticlockwise about its normal.
  brep::Circle circle;
  /// It has no poles, and its bound is the distance from the curve.
  NurbsReport figures;
};

/// The circle that a closed curve of this plane is meant to be, if it is proven to run once round it within
/// the options' tolerance, which must be set. Empty with `nurbs_only`.
std::optional<ProvenCircle> circle_along(const Curve& curve, const Plane& plane, const NurbsOptions& options);

}  // namespace epicycle::detail
