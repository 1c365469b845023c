#pragma once

#include <array>

#include "epicycle/p_spline_surface.hpp"
#include "forms/access.hpp"
#include "forms/polar/surface/radial_axis.hpp"
#include "numeric/lazy.hpp"

namespace epicycle::detail {

inline constexpr int most_polar_surface_degree = 60;
inline constexpr Index most_polar_radii = 250'000;

/// A gap at a pole or a seam that is meant to be none, as when the knots were typed with eight decimals: in
/// radians, or relative to the radius. Closing it still fits a NURBS's default tolerance.
inline constexpr double typed_closure = 5e-8;

/// Throw Error past those limits.
void require_polar_surface_degree(int degree);
void require_polar_net_size(Index count_s, Index count_t);
/// Throws Error, with the indices, unless each is positive and within the limits.
void require_polar_net_radii(const Matrix& radii);

struct PolarMeasures {
  double area = 0;
  double volume = 0;
};

struct PSplineSurfaceData {
  PolarNet net;
  RadialAxis s;
  RadialAxis t;
  /// One over the radii, with a row for each B-spline of `s`.
  Matrix reciprocals;
  Lazy<PolarMeasures> measures{};
  Lazy<Box> box{};

  bool spherical() const { return net.basis == PolarBasis::spherical; }
};

/// The coefficients along s of one over the radius at this t, and those along t at this s.
Values reciprocals_at_t(const PSplineSurfaceData& data, double t);
Values reciprocals_at_s(const PSplineSurfaceData& data, double s);

/// Whether it is closed along s, or open with ends that meet after one turn.
bool goes_round(const PSplineSurfaceData& data);
/// Whether the low or the high end along t is a single point at a pole.
bool ends_in_a_point(const PSplineSurfaceData& data, bool high);

}  // namespace epicycle::detail
