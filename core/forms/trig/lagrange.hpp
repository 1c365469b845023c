#pragma once

#include <string_view>

#include "numeric/numeric.hpp"

namespace epicycle::detail {

/// Throws Error unless there are `count` finite nodes, distinct modulo 2π.
void require_nodes(const Values& nodes, Index count, std::string_view what);

struct Resampled {
  Matrix values;
  double lebesgue = 1;  ///< the most that any value magnifies an error in the data
};

/// Evaluates the interpolants of the columns of `values` on the uniform grid of their degree, by
/// Gauss's formula in its first barycentric form.
Resampled resampled_uniformly(const Matrix& values, const Values& nodes);

/// The Lagrange basis functions at t.
Values lagrange_basis_at(const Values& nodes, double t);

}  // namespace epicycle::detail
