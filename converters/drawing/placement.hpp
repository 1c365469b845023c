#pragma once

#include "numeric/numeric.hpp"

namespace epicycle::detail {

/// An affine map. Eigen's own needs <Eigen/Geometry>, which is slow to compile.
struct Placement {
  Eigen::Matrix3d linear = Eigen::Matrix3d::Identity();
  Vector shift = Vector::Zero();

  Vector operator()(const Vector& point) const { return linear * point + shift; }
  /// `inner` acts first.
  Placement operator*(const Placement& inner) const { return {linear * inner.linear, (*this)(inner.shift)}; }

  static Placement moving(const Vector& by) { return {Eigen::Matrix3d::Identity(), by}; }
  static Placement scaling(double x, double y, double z = 1) { return {Vector(x, y, z).asDiagonal()}; }
  static Placement of_axes(const Vector& x, const Vector& y, const Vector& z = Vector::UnitZ()) {
    Placement result;
    result.linear << x, y, z;
    return result;
  }
  /// About z, and exact for quarter turns.
  static Placement turning(double degrees) {
    const double rest = std::remainder(degrees, 360);
    Vector x(std::cos(rest * pi / 180), std::sin(rest * pi / 180), 0);
    if (std::remainder(rest, 90) == 0) x = x.array().round();
    return of_axes(x, {-x.y(), x.x(), 0});
  }
};

}  // namespace epicycle::detail
