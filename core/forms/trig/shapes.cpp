#include "epicycle/shapes.hpp"

#include <cmath>
#include <numeric>

#include "epicycle/limits.hpp"
#include "forms/trig/curve_data.hpp"
#include "numeric/check.hpp"

namespace epicycle {

using namespace detail;

namespace {

/// Collects the terms a·cos kt + b·sin kt of a curve.
class Waves {
 public:
  Waves& add(Index k, const Vector& a, const Vector& b) {
    const Index degree = std::abs(k);
    if (degree > limits::degree) fail("degree {} is past the limit of {}", degree, limits::degree);
    if (degree > degree_of(rows_)) rows_ = with_degree(rows_, degree);
    rows_.row(std::max<Index>(2 * degree - 1, 0)) += a.transpose();
    if (k != 0) rows_.row(2 * degree) += (k < 0 ? -1 : 1) * b.transpose();
    return *this;
  }

  /// A circle in the xy plane, run through k times.
  Waves& add_circle(Index k, double radius) { return add(k, {radius, 0, 0}, {0, radius, 0}); }

  TrigCurve in(Basis basis) const {
    return curve_from_coefficients(rows_, rows_.col(2).isZero(0) ? 2 : 3).with_basis(basis);
  }

 private:
  Matrix rows_ = Matrix::Zero(3, 3);
};

/// `side` is 1 for a circle that rolls outside, and -1 inside.
TrigCurve trochoid(double radius, int lobes, std::optional<double> arm, int side, Basis basis) {
  require_positive(radius, "the radius");
  const int fewest = side > 0 ? 1 : 2;
  if (lobes < fewest) fail("the number of lobes must be at least {}, not {}", fewest, lobes);
  const double rolling = radius / lobes;
  require_positive(arm.value_or(rolling), "the arm");
  return Waves()
      .add_circle(1, radius + side * rolling)
      .add_circle(1 + Index{side} * lobes, -side * arm.value_or(rolling))
      .in(basis);
}

/// The surface of revolution of (r(v), z(v)), each given as coefficients of 1, cos v and sin v.
CyclicSurface revolved(const Vector& r, const Vector& z, Basis basis) {
  ControlNet net{Basis::fourier, 3, 3, Points::Zero(9, 3)};
  net.points.col(0).segment(3, 3) = r;
  net.points.col(1).segment(6, 3) = r;
  net.points.col(2).head(3) = z;
  return CyclicSurface::from_net(net).with_basis(basis);
}

}  // namespace

TrigCurve circle(double radius, Basis basis) {
  require_positive(radius, "the radius");
  return ellipse(radius, radius, basis);
}

TrigCurve ellipse(double semi_axis_x, double semi_axis_y, Basis basis) {
  require_positive(semi_axis_x, "a semi-axis");
  require_positive(semi_axis_y, "a semi-axis");
  return Waves().add(1, {semi_axis_x, 0, 0}, {0, semi_axis_y, 0}).in(basis);
}

TrigCurve epicycloid(double radius, int lobes, Basis basis) { return trochoid(radius, lobes, {}, 1, basis); }
TrigCurve hypocycloid(double radius, int lobes, Basis basis) {
  return trochoid(radius, lobes, {}, -1, basis);
}

TrigCurve epitrochoid(double radius, int lobes, double arm, Basis basis) {
  return trochoid(radius, lobes, arm, 1, basis);
}

TrigCurve hypotrochoid(double radius, int lobes, double arm, Basis basis) {
  return trochoid(radius, lobes, arm, -1, basis);
}

TrigCurve lissajous(const Vector& amplitudes, const Eigen::Vector3i& frequencies, const Vector& phases,
                    Basis basis) {
  require_finite(amplitudes, "amplitudes");
  require_finite(phases, "phases");
  Waves waves;
  for (int axis = 0; axis < 3; ++axis) {
    const Vector reach = amplitudes[axis] * Vector::Unit(axis);
    if (amplitudes[axis] != 0)
      waves.add(frequencies[axis], std::sin(phases[axis]) * reach, std::cos(phases[axis]) * reach);
  }
  return waves.in(basis);
}

TrigCurve torus_knot(int p, int q, double major_radius, double minor_radius, Basis basis) {
  require_positive(major_radius, "the major radius");
  require_positive(minor_radius, "the minor radius");
  if (std::gcd(Index{p}, Index{q}) != 1)
    fail("a ({}, {}) torus knot retraces itself; p and q must be coprime", p, q);
  return Waves()
      .add_circle(p, major_radius)
      .add_circle(Index{p} + q, minor_radius / 2)
      .add_circle(Index{p} - q, minor_radius / 2)
      .add(q, Vector::Zero(), {0, 0, minor_radius})
      .in(basis);
}

CyclicSurface torus(double major_radius, double minor_radius, Basis basis) {
  require_positive(major_radius, "the major radius");
  require_positive(minor_radius, "the minor radius");
  return revolved({major_radius, minor_radius, 0}, {0, 0, minor_radius}, basis);
}

CyclicSurface sphere(double radius, Basis basis) {
  require_positive(radius, "the radius");
  return revolved({0, 0, radius}, {0, radius, 0}, basis);
}

}  // namespace epicycle
