#pragma once

#include "epicycle/basis.hpp"
#include "numeric/numeric.hpp"

namespace epicycle::detail {

enum class PointMeaning { coefficient, control_point, point_on_shape };

/// All that tells one polygon basis from another. Each is a filter: harmonic k of the curve is harmonic k of
/// the interpolant through the polygon, times a multiplier. Only `fourier` and `barycentric`, which store
/// something else than a polygon, are asked for by name elsewhere.
struct BasisTraits {
  std::string_view name;
  PointMeaning points;
  /// For k = 0 .. count/2, applied to the result of `analyse`.
  Values (*multipliers)(Index count);
  bool takes_nodes = false;
  /// Whether the polygon runs against the parameter.
  bool backwards = false;
};

BasisTraits traits_of(Basis basis);

/// "fourier, bezier, ...", for messages and help.
const std::string& basis_names();

bool is_bezier(Basis basis);

/// The Bézier multipliers for `count` points over those for 2·degree + 1. Each alone underflows
/// at high degree; their quotient is at most 2.
Values bezier_multiplier_ratios(Index count, Index degree);

}  // namespace epicycle::detail
