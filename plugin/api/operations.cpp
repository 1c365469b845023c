#include "api/operations.hpp"

#include "numeric/check.hpp"

namespace epicycle::detail {
namespace {

template <class Form>
Geometry form_in_basis(const Form& form, Basis basis) {
  return form.with_basis(basis);
}

Geometry form_in_basis(const PSpline& /*curve*/, Basis basis) {
  fail("a p-spline has no other basis, so it cannot change to {}; leave the basis out", to_string(basis));
}

template <class Form>
Geometry elevated_form(const Form& curve, const Elevation& elevation) {
  if (elevation.best_start) fail("the best start is for closed curves in tangent1 or tangent2");
  return curve.elevated(elevation.r);
}

Geometry elevated_form(const TrigCurve& curve, const Elevation& elevation) {
  return elevation.best_start ? curve.elevated_from_best_start(elevation.r) : curve.elevated(elevation.r);
}

Geometry elevated_form(const CyclicSurface& surface, const Elevation& elevation) {
  if (elevation.best_start) fail("the best start is for curves in tangent1 or tangent2, not for a surface");
  return surface.elevated(elevation.r, elevation.s.value_or(elevation.r));
}

Points values_of_form(const Curve& curve, const Parameters& at, const DerivativeOrder& order) {
  if (at.v) fail("a curve has one parameter; give T, not U:V");
  if (order.v) fail("a curve's derivative has one order; give K, not KU:KV");
  return curve.evaluate(at.t, order.t);
}

Points values_of_form(const CyclicSurface& surface, const Parameters& at, const DerivativeOrder& order) {
  if (!at.v) fail("a surface has two parameters; give U:V");
  if (!order.v && order.t != 0) {
    fail("a surface's derivative has two orders; give {0}:0 for u, or 0:{0} for v", order.t);
  }
  return surface.evaluate(at.t, *at.v, order.t, order.v.value_or(0));
}

}  // namespace

Geometry with_basis(const Geometry& geometry, Basis basis) {
  return std::visit([&](const auto& form) { return form_in_basis(form, basis); }, geometry);
}

Geometry elevated(const Geometry& geometry, const Elevation& elevation) {
  if (elevation.s && as_curve(geometry) != nullptr)
    fail("a curve has one degree; elevate it by R, not by R,S");
  return std::visit([&](const auto& form) { return elevated_form(form, elevation); }, geometry);
}

Points evaluate(const Geometry& geometry, const Parameters& at, const DerivativeOrder& order) {
  return std::visit([&](const auto& form) { return values_of_form(form, at, order); }, geometry);
}

NurbsReport report_on_nurbs(const Geometry& geometry, const NurbsOptions& options) {
  return std::visit([&](const auto& form) { return figures_of_nurbs(to_nurbs(form, options)); }, geometry);
}

bool has_polygon(const Geometry& geometry) {
  return as_curve(geometry) != nullptr && basis_of(geometry) != Basis::fourier;
}

}  // namespace epicycle::detail
