#pragma once

#include "numeric/numeric.hpp"

namespace epicycle::detail {

struct Floor {
  /// A proven lower bound, at least half the true minimum; 0 if the polynomial is not positive,
  /// or too near zero for doubles to tell.
  double value = 0;
  /// Where the least value, or a zero, was found.
  double u = 0;
  double v = 0;
};

/// Decides whether a trigonometric polynomial in u (rows) and v (columns) is positive, by branch and
/// bound on its second derivatives. `noise` bounds the error that its coefficients already carry.
Floor proven_floor(const Matrix& coefficients, double noise);

}  // namespace epicycle::detail
