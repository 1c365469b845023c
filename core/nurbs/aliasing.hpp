#pragma once

#include <array>

#include "numeric/numeric.hpp"

/// A uniform periodic spline of degree p on M spans can hold harmonic k exactly, but brings the
/// harmonics k + jM with it. Their sum is at most a(k/M) = Σ_{j≠0} |k/(k + jM)|^(p+1) of its amplitude.
namespace epicycle::detail {

inline double integer_power(double base, int exponent) {
  double result = 1;
  for (; exponent > 0; exponent /= 2, base *= base) {
    if (exponent % 2 == 1) result *= base;
  }
  return result;
}

/// Bounds on a(k/spans) for k below `count`. A harmonic that is better dropped gets 1.
Values aliasing(int degree, Index spans, Index count);

/// The error of a spline whose harmonic (k, l) has amplitudes(k, l). A curve has one column and 1 span in v.
double aliasing_bound(const Matrix& amplitudes, int degree, std::array<Index, 2> spans);

/// The spans in u and v, from `least` up, with the smallest product that keeps the bound within
/// `budget`. An axis that would need over `limits::poles` gets just over that.
std::array<Index, 2> fewest_spans(const Matrix& amplitudes, int degree, double budget,
                                  std::array<Index, 2> least);

}  // namespace epicycle::detail
