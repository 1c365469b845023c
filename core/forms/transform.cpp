#include "epicycle/transform.hpp"

#include "numeric/check.hpp"
#include "numeric/numeric.hpp"

namespace epicycle {
namespace {

template <class Form>
Geometry image_of_form(const Form& form, const Eigen::Matrix3d& linear, const Vector& shift) {
  return form.transformed(linear, shift);
}

Geometry image_of_form(const PSpline& curve, const Eigen::Matrix3d& linear, const Vector& shift) {
  constexpr double rounding = 1e-12;  // allows for a matrix that is the product of many turns
  const Plane& frame = curve.frame();
  const double factor = Vector(linear * frame.x_axis).stableNorm();
  const Vector x = linear * frame.x_axis / factor;
  const Vector y = linear * frame.y_axis() / factor;
  if (!(std::abs(y.norm() - 1) < rounding && std::abs(x.dot(y)) < rounding)) {
    detail::fail(
        {Error::Kind::unsuited, "matrix"},
        "a p-spline can be scaled evenly, turned, mirrored and moved, but not stretched or sheared{}",
        curve.closed() ? "; make it a trig-curve first, with `arc_length`" : "");
  }
  const Plane image{linear * frame.origin + shift, x, detail::cross(x, y)};
  return (curve.periodic() ? PSpline::from_period : PSpline::from_knots)(curve.degree(), curve.knots(),
                                                                         factor * curve.radii(), image);
}

}  // namespace

Geometry transformed(const Geometry& geometry, const Eigen::Matrix3d& linear, const Vector& shift) {
  detail::require_finite(linear.reshaped(), "matrix");
  return std::visit([&](const auto& form) { return image_of_form(form, linear, shift); }, geometry);
}

Geometry scaled(const Geometry& geometry, double factor) {
  detail::require_positive(factor, "the scale");
  return transformed(geometry, factor * Eigen::Matrix3d::Identity());
}

Geometry rotated(const Geometry& geometry, double angle, const Vector& axis) {
  detail::require_finite(angle, "the angle");
  detail::require_finite(axis, "axis");
  if (axis.isZero(0)) detail::fail({Error::Kind::invalid, "axis"}, "the axis has no direction");
  constexpr double few_turns = 100;
  // What the rounding of the angle alone leaves of a zero would lift a curve off a coordinate plane.
  const double noise = 2 * detail::epsilon * std::min(std::abs(angle), few_turns);
  const auto clean = [&](double value) { return std::abs(value) <= noise ? 0 : value; };
  const Vector unit = axis.stableNormalized();
  Eigen::Matrix3d turn;
  for (int i = 0; i < 3; ++i) {
    const Vector along = unit[i] * unit;
    const Vector across = Vector::Unit(i) - along;
    turn.col(i) =
        along + clean(std::cos(angle)) * across + clean(std::sin(angle)) * detail::cross(unit, across);
  }
  return transformed(geometry, turn);
}

Geometry translated(const Geometry& geometry, const Vector& shift) {
  return transformed(geometry, Eigen::Matrix3d::Identity(), shift);
}

}  // namespace epicycle
