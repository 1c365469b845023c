#pragma once

#include "epicycle/basis.hpp"
#include "numeric/numeric.hpp"

/// A polygon basis is a filter: harmonic k of the curve is harmonic k of the interpolant through
/// the polygon, times a multiplier.
namespace epicycle::detail {

inline bool is_bezier(Basis basis) { return basis == Basis::bezier || basis == Basis::cyclic; }

/// sin(πx)/(πx).
double sinc(double x);

/// The multipliers for k = 0 .. count/2, applied to the result of `analyse`.
Values multipliers(Basis basis, Index count);

/// The Bézier multipliers for `count` points over those for 2·degree + 1. Each alone underflows
/// at high degree; their quotient is at most 2.
Values bezier_multiplier_ratios(Index count, Index degree);

}  // namespace epicycle::detail
