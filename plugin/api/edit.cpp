#include "api/edit.hpp"

#include "numeric/check.hpp"

namespace epicycle::detail {
namespace {

/// Names what can be done to this form instead.
[[noreturn]] void fail_unsuited_tool(const Geometry& geometry, std::string_view suited) {
  std::string_view remedy = "change its points in the model file, or elevate it";
  if (std::holds_alternative<PSpline>(geometry)) {
    remedy = "set a radius (--radius), or insert a knot (--insert-knot)";
  } else if (as_curve(geometry) != nullptr) {
    remedy = "move or weight its points, or slide and insert them in the barycentric basis";
  }
  fail("this tool is for {}, not a {}; {}", suited, type_name(geometry), remedy);
}

/// Applies `tool` to either form that has points and weights.
template <class Tool>
Geometry on_weighted_curve(const Geometry& geometry, const Tool& tool) {
  if (const auto* open = std::get_if<RationalCurve>(&geometry)) return tool(*open);
  const auto* closed = std::get_if<TrigCurve>(&geometry);
  if (closed == nullptr) fail_unsuited_tool(geometry, "a trig-curve or a rational-curve");
  return tool(*closed);
}

template <class Tool>
Geometry on_polygon(const Geometry& geometry, const Tool& tool) {
  return on_weighted_curve(geometry, [&](const auto& curve) {
    if (curve.basis() == Basis::fourier) {
      fail("fourier coefficients are not points; change the basis first, as with --basis lagrange");
    }
    return tool(curve);
  });
}

template <class Tool>
Geometry on_barycentric(const Geometry& geometry, const Tool& tool) {
  return on_weighted_curve(geometry, [&](const auto& curve) {
    if (curve.basis() != Basis::barycentric) {
      fail("this tool needs the barycentric basis, not {}; change it first, with --basis barycentric",
           to_string(curve.basis()));
    }
    return tool(curve);
  });
}

const RationalCurve& edited_rational_curve(const Geometry& geometry) {
  const auto* curve = std::get_if<RationalCurve>(&geometry);
  if (curve == nullptr) fail_unsuited_tool(geometry, "a rational-curve");
  return *curve;
}

const PSpline& edited_p_spline(const Geometry& geometry) {
  const auto* curve = std::get_if<PSpline>(&geometry);
  if (curve == nullptr) fail_unsuited_tool(geometry, "a p-spline");
  return *curve;
}

/// In space, a missing z could mean 0 or the old one.
Vector point_for(const Curve& curve, const Values& point) {
  if (point.size() == 3) return point;
  if (point.size() != 2) fail("a point has 2 or 3 coordinates, not {}", point.size());
  if (curve.dimension() == 3) fail("the curve's points have three coordinates; give X,Y,Z");
  return {point[0], point[1], 0};
}

TrigCurve with_two_more_nodes(const TrigCurve& curve, double first, double second) {
  return curve.inserted(first, second);
}

RationalCurve with_two_more_nodes(const RationalCurve& curve, double first, double second) {
  return curve.inserted(first).inserted(second);
}

}  // namespace

Geometry moved(const Geometry& geometry, int k, const Values& point) {
  return on_polygon(geometry, [&](const auto& curve) { return curve.moved(k, point_for(curve, point)); });
}

Geometry through(const Geometry& geometry, double t, const Values& target) {
  return on_polygon(geometry, [&](const auto& curve) { return curve.through(t, point_for(curve, target)); });
}

Geometry with_weight(const Geometry& geometry, int k, double weight) {
  return on_polygon(geometry, [&](const auto& curve) { return curve.with_weight(k, weight); });
}

Geometry slid(const Geometry& geometry, int k, double t) {
  return on_barycentric(geometry, [&](const auto& curve) { return curve.slid(k, t); });
}

Geometry inserted(const Geometry& geometry, const Values& at) {
  if (at.size() != 1 && at.size() != 2) fail("insert one point or two at a time, not {}", at.size());
  return on_barycentric(geometry, [&](const auto& curve) {
    return at.size() == 1 ? curve.inserted(at[0]) : with_two_more_nodes(curve, at[0], at[1]);
  });
}

Geometry standard_form(const Geometry& geometry) { return edited_rational_curve(geometry).standard_form(); }

Geometry reparametrised(const Geometry& geometry, double lambda) {
  return edited_rational_curve(geometry).reparametrised(lambda);
}

Fitted<TrigCurve> at_constant_speed(const Geometry& geometry) {
  const Curve* curve = as_curve(geometry);
  if (curve == nullptr) fail_unsuited_tool(geometry, "a closed curve");
  return by_arc_length(*curve);
}

Fitted<TrigCurve> at_lowest_degree(const Geometry& geometry, double tolerance) {
  const auto* curve = std::get_if<TrigCurve>(&geometry);
  if (curve == nullptr) fail_unsuited_tool(geometry, "a trig-curve");
  return reduced(*curve, tolerance);
}

Geometry with_knot(const Geometry& geometry, double t) { return edited_p_spline(geometry).with_knot(t); }

Geometry without_knot(const Geometry& geometry, double t) {
  return edited_p_spline(geometry).without_knot(t);
}

Geometry with_radius(const Geometry& geometry, int k, double radius) {
  return edited_p_spline(geometry).with_radius(k, radius);
}

std::vector<Geometry> split(const Geometry& geometry, double t) {
  const auto [before, after] = edited_p_spline(geometry).split(t);
  return {before, after};
}

}  // namespace epicycle::detail
