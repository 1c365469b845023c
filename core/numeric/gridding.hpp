#pragma once

#include "numeric/numeric.hpp"

namespace epicycle::detail {

/// Whether `gridded_sums` takes these parameters, and is faster than summing each wave.
bool gridding_pays(Index degree, const ValuesView& t);

/// As `evaluate_series`, in O(degree·log degree + count): one transform to a fine grid, and a Gaussian
/// mean of the grid round each parameter (Dutt and Rokhlin 1993). It errs no more than the transform does.
Matrix gridded_sums(const Matrix& coefficients, const ValuesView& t);

}  // namespace epicycle::detail
