#pragma once

#include <string>
#include <variant>

#include "epicycle/contour.hpp"
#include "epicycle/cyclic_surface.hpp"
#include "epicycle/p_spline.hpp"
#include "epicycle/p_spline_surface.hpp"
#include "epicycle/rational_curve.hpp"

namespace epicycle {

/// Later releases may add forms at the end.
using Geometry = std::variant<TrigCurve, CyclicSurface, RationalCurve, PSpline, Contour, PSplineSurface>;

struct Object {
  std::string name;  ///< UTF-8; may be empty
  Geometry geometry;
};

/// The "type" of the model file: "trig-curve", "cyclic-surface", "rational-curve", "p-spline", "contour"
/// or "p-spline-surface".
std::string_view type_name(const Geometry& geometry);
/// Null for a surface.
const Curve* as_curve(const Geometry& geometry);
/// Null for a curve.
const Surface* as_surface(const Geometry& geometry);

}  // namespace epicycle
