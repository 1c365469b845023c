#pragma once

#include <cstddef>

/// Trigonometric polynomials at many parameters, on the widest vectors that the processor has.
namespace epicycle::detail::simd {

/// Column after column, each with the coefficients of 1, cos t, sin t, cos 2t, ...
struct Polynomials {
  const double* coefficients = nullptr;
  std::ptrdiff_t degree = 0;
  std::ptrdiff_t columns = 0;
};

/// Each writes `count` values for each column. A value does not depend on the other parameters.
void sums_at(const Polynomials& series, const double* t, std::ptrdiff_t count, double* values);
/// At 2πi/count.
void sums_on_grid(const Polynomials& series, std::ptrdiff_t count, double* values);

}  // namespace epicycle::detail::simd
