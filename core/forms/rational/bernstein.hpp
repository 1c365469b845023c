#pragma once

#include <span>

#include "numeric/numeric.hpp"
#include "numeric/wide.hpp"

/// Rational Bézier pieces in extended precision, with enough bookkeeping to bound their rounding.
namespace epicycle::detail::rational {

using Real = Wide;
inline constexpr double real_epsilon = 0x1p-63;  ///< Real's, or more

/// A homogeneous point. `reach` and `mass` are what |(x, y, z)| and |w| would be if nothing had
/// cancelled on the way to it; they stay so under combinations with factors that are not negative.
struct Row {
  Real x = 0;
  Real y = 0;
  Real z = 0;
  Real w = 0;
  Real reach = 0;
  Real mass = 0;

  Real norm() const { return wide::sqrt(x * x + y * y + z * z); }
  Vector point() const {
    return {static_cast<double>(x / w), static_cast<double>(y / w), static_cast<double>(z / w)};
  }
};
using Rows = std::vector<Row>;

inline Row operator+(const Row& a, const Row& b) {
  return {a.x + b.x, a.y + b.y, a.z + b.z, a.w + b.w, a.reach + b.reach, a.mass + b.mass};
}
inline Row operator*(Real s, const Row& a) {
  return {s * a.x, s * a.y, s * a.z, s * a.w, s * a.reach, s * a.mass};
}
inline Row operator-(const Row& a) { return {-a.x, -a.y, -a.z, -a.w, a.reach, a.mass}; }
inline Row operator-(const Row& a, const Row& b) { return a + -b; }

/// The same numbers, taken as given.
inline Row as_given(const Row& a) { return {a.x, a.y, a.z, a.w, a.norm(), wide::abs(a.w)}; }
/// weight · (point - origin, 1).
Row weighted(const Vector& point, const Vector& origin, Real weight);

/// A curve over [low, high]. Each row is within `rounding` times its reach and mass of the true one.
struct Piece {
  double low = 0;
  double high = 1;
  Rows rows{};
  Real rounding = 0;

  int degree() const { return static_cast<int>(rows.size()) - 1; }
};

/// What one pass of de Casteljau's or de Boor's algorithm adds to a piece's `rounding`.
inline Real pass_rounding(int degree) { return 3 * degree * real_epsilon; }

std::vector<Real> binomials(int n);
/// The Bernstein polynomials of degree n at s in [0, 1], in O(n).
std::vector<Real> bernstein_values(int n, Real s);
Row value_at(const Piece& piece, Real t);

std::pair<Piece, Piece> split_at(const Piece& piece, double t);
Piece restricted(Piece piece, double low, double high);

/// The blossom of one span of a spline of degree p, given its p + 1 poles and the 2p knots round it.
Row blossom(Rows poles, std::span<const double> knots, std::span<const double> arguments);

/// The Bézier rows of a spline over [low, high], which lies in the given span. `knots` are flat.
Rows bezier_rows(const Rows& poles, const Values& knots, Index span, double low, double high);

/// The Bernstein coefficients of Σ terms[i] Π_{j≠i} f_j in O(n²), where the linear function f_j
/// runs from factors[j].first to factors[j].second.
Rows sum_of_products(const Rows& terms, const std::vector<std::pair<Real, Real>>& factors);

/// A bound on the distance from the origin, for pieces with positive weights.
double hull_radius(const std::vector<Piece>& pieces);

}  // namespace epicycle::detail::rational
