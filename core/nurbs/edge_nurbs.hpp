#pragma once

#include "epicycle/nurbs.hpp"

namespace epicycle::detail {

/// `to_nurbs` for an edge of a shape. An exact form that Open CASCADE would evaluate badly is approximated,
/// or refused if `options.exact` is set and the shape would be visibly off. An approximation of a closed
/// curve is tightened until it crosses itself only if the curve does.
NurbsCurve edge_nurbs(const Curve& curve, NurbsOptions options);

}  // namespace epicycle::detail
