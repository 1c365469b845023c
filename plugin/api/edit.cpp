#include "api/edit.hpp"

#include "numeric/check.hpp"

namespace epicycle::detail {
namespace {

/// Names what can be done to this form instead.
[[noreturn]] void fail_unsuited_tool(const Geometry& geometry, std::string_view suited) {
  std::string_view remedy = "change its points in the model file, or elevate it";
  if (std::holds_alternative<PSpline>(geometry)) {
    remedy = "set a radius (`radius`), or insert a knot (`insert_knot`)";
  } else if (std::holds_alternative<PSplineSurface>(geometry)) {
    remedy = "set a radius (`surface_radius`), or insert a knot (`surface_knot`)";
  } else if (std::holds_alternative<Contour>(geometry)) {
    remedy = "change its pieces in the model file, or first make it one smooth curve (`smooth`)";
  } else if (as_curve(geometry) != nullptr) {
    remedy = "move or weight its points, or slide and insert them in the barycentric basis";
  }
  fail({Error::Kind::unsuited}, "this tool is for {}, not a {}; {}", suited, type_name(geometry), remedy);
}

template <class Form>
const Form& form_for_tool(const Geometry& geometry, std::string_view suited) {
  const auto* form = std::get_if<Form>(&geometry);
  if (form == nullptr) fail_unsuited_tool(geometry, suited);
  return *form;
}

/// Applies `tool` to either form that has points and weights.
template <class Tool>
Geometry on_weighted_curve(const Geometry& geometry, const Tool& tool) {
  if (const auto* open = std::get_if<RationalCurve>(&geometry)) return tool(*open);
  return tool(form_for_tool<TrigCurve>(geometry, "a trig-curve or a rational-curve"));
}

template <class Tool>
Geometry on_polygon(const Geometry& geometry, const Tool& tool) {
  return on_weighted_curve(geometry, [&](const auto& curve) {
    if (curve.basis() == Basis::fourier) {
      fail({Error::Kind::unsuited, "basis", "lagrange"},
           "fourier coefficients are not points; change the basis first, as by `basis=lagrange`");
    }
    return tool(curve);
  });
}

template <class Tool>
Geometry on_barycentric(const Geometry& geometry, const Tool& tool) {
  return on_weighted_curve(geometry, [&](const auto& curve) {
    if (curve.basis() != Basis::barycentric) {
      fail({Error::Kind::unsuited, "basis", "barycentric"},
           "this tool needs the barycentric basis, not {}; change it first, by `basis=barycentric`",
           to_string(curve.basis()));
    }
    return tool(curve);
  });
}

const RationalCurve& edited_rational_curve(const Geometry& geometry) {
  return form_for_tool<RationalCurve>(geometry, "a rational-curve");
}

const PSpline& edited_p_spline(const Geometry& geometry) {
  return form_for_tool<PSpline>(geometry, "a p-spline");
}

const PSplineSurface& edited_p_spline_surface(const Geometry& geometry) {
  return form_for_tool<PSplineSurface>(geometry, "a p-spline-surface");
}

bool names_s(const std::string& name, const char* parameter) {
  if (name == "s" || name == "u") return true;
  if (name == "t" || name == "v") return false;
  fail({Error::Kind::usage, parameter}, "the parameters of a p-spline-surface are s and t, not {}",
       in_quotes(name));
}

/// In space, a missing z could mean 0 or the old one.
Vector point_for(const Curve& curve, const Values& point) {
  if (point.size() == 3) return point;
  if (point.size() != 2) fail("a point has 2 or 3 coordinates, not {}", point.size());
  if (curve.dimension() == 3)
    fail({Error::Kind::ambiguous, "point"}, "the curve's points have three coordinates; give `(X,Y,Z)`");
  return {point[0], point[1], 0};
}

TrigCurve with_two_more_nodes(const TrigCurve& curve, double first, double second) {
  return curve.inserted(first, second);
}

RationalCurve with_two_more_nodes(const RationalCurve& curve, double first, double second) {
  return curve.inserted(first).inserted(second);
}

}  // namespace

Geometry with_basis(const Geometry& geometry, Basis basis) {
  if (std::holds_alternative<PSpline>(geometry) || std::holds_alternative<Contour>(geometry) ||
      std::holds_alternative<PSplineSurface>(geometry)) {
    fail({Error::Kind::unsuited, "basis"},
         "a {} has no other basis, so it cannot change to {}; leave the basis out", type_name(geometry),
         to_string(basis));
  }
  if (const auto* surface = std::get_if<CyclicSurface>(&geometry)) return surface->with_basis(basis);
  return on_weighted_curve(geometry, [&](const auto& curve) { return curve.with_basis(basis); });
}

Geometry elevated(const Geometry& geometry, const std::vector<int>& by, bool best_start) {
  if (by.size() > 1 && as_surface(geometry) == nullptr) {
    fail({Error::Kind::unsuited, "r"}, "a curve has one degree; elevate it by R, not by `(R,S)`");
  }
  if (best_start) {
    if (const auto* curve = std::get_if<TrigCurve>(&geometry))
      return curve->elevated_from_best_start(by.front());
    fail({Error::Kind::unsuited, "best_start"},
         "the best start is for closed curves in tangent1 or tangent2, not for a {}", type_name(geometry));
  }
  if (const auto* surface = std::get_if<CyclicSurface>(&geometry))
    return surface->elevated(by.front(), by.back());
  if (const auto* surface = std::get_if<PSplineSurface>(&geometry))
    return surface->elevated(by.front(), by.back());
  if (const auto* polar = std::get_if<PSpline>(&geometry)) return polar->elevated(by.front());
  return on_weighted_curve(geometry, [&](const auto& curve) { return curve.elevated(by.front()); });
}

Geometry reversed_form(const Geometry& geometry) {
  if (const auto* surface = std::get_if<CyclicSurface>(&geometry)) return surface->reversed_u();
  if (const auto* contour = std::get_if<Contour>(&geometry)) return contour->reversed();
  return on_weighted_curve(geometry, [](const auto& curve) { return curve.reversed(); });
}

Geometry shifted_form(const Geometry& geometry, const Values& phases) {
  const auto* curve = std::get_if<TrigCurve>(&geometry);
  if (curve != nullptr && phases.size() == 1) return curve->shifted(phases[0]);
  const auto* surface = std::get_if<CyclicSurface>(&geometry);
  if (surface != nullptr && phases.size() == 2) return surface->shifted(phases[0], phases[1]);
  fail({Error::Kind::unsuited, "phase"}, "give one phase for a trig-curve, or two for a cyclic-surface");
}

Geometry isocurve(const Geometry& geometry, const std::string& held, double value) {
  if (const auto* polar = std::get_if<PSplineSurface>(&geometry))
    return names_s(held, "held") ? polar->isocurve_at_u(value) : polar->isocurve_at_v(value);
  if (held != "u" && held != "v") fail({Error::Kind::usage, "held"}, "the parameter to hold is u or v");
  const auto* surface = std::get_if<CyclicSurface>(&geometry);
  if (surface == nullptr) fail({Error::Kind::unsuited}, "only a surface has isocurves");
  return held == "u" ? surface->isocurve_at_u(value) : surface->isocurve_at_v(value);
}

Geometry with_nodes(const Geometry& geometry, const Values& nodes) {
  return on_weighted_curve(geometry, [&](const auto& curve) { return curve.with_nodes(nodes); });
}

Interval weight_range(const Geometry& geometry, int k) {
  if (const auto* open = std::get_if<RationalCurve>(&geometry)) return open->weight_range(k);
  return form_for_tool<TrigCurve>(geometry, "a trig-curve or a rational-curve").weight_range(k);
}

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
  if (std::holds_alternative<Contour>(geometry)) fail_unsuited_tool(geometry, "a closed curve in one piece");
  return by_arc_length(*curve);
}

Fitted<TrigCurve> at_lowest_degree(const Geometry& geometry, double tolerance) {
  return reduced(form_for_tool<TrigCurve>(geometry, "a trig-curve"), tolerance);
}

Fitted<TrigCurve> as_smooth_curve(const Geometry& geometry, double tolerance) {
  if (const auto* contour = std::get_if<Contour>(&geometry)) return smoothed(*contour, tolerance);
  fail({Error::Kind::unsuited}, "this tool is for a contour, not a {}; leave it out", type_name(geometry));
}

Geometry with_knot(const Geometry& geometry, double t) {
  if (std::holds_alternative<PSplineSurface>(geometry))
    fail({Error::Kind::ambiguous}, "a p-spline-surface has knots along s and along t; use `surface_knot`");
  return edited_p_spline(geometry).with_knot(t);
}

Geometry without_knot(const Geometry& geometry, double t) {
  return edited_p_spline(geometry).without_knot(t);
}

Geometry with_radius(const Geometry& geometry, int k, double radius) {
  if (std::holds_alternative<PSplineSurface>(geometry))
    fail({Error::Kind::ambiguous}, "a radius of a p-spline-surface has two indices; use `surface_radius`");
  return edited_p_spline(geometry).with_radius(k, radius);
}

std::vector<Geometry> split(const Geometry& geometry, double t) {
  const auto [before, after] = edited_p_spline(geometry).split(t);
  return {before, after};
}

Geometry with_surface_knot(const Geometry& geometry, const std::string& along, double value) {
  const PSplineSurface& surface = edited_p_spline_surface(geometry);
  return names_s(along, "along") ? surface.with_knot_s(value) : surface.with_knot_t(value);
}

Geometry with_surface_radius(const Geometry& geometry, int i, int j, double radius) {
  return edited_p_spline_surface(geometry).with_radius(i, j, radius);
}

}  // namespace epicycle::detail
