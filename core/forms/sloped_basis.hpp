#pragma once

#include <array>

#include "epicycle/limits.hpp"
#include "numeric/numeric.hpp"

namespace epicycle::detail {

/// The B-splines that are not zero at a parameter, with their derivatives. Entry i belongs to pole first + i.
struct SlopedBasis {
  Index first = 0;
  std::array<double, limits::nurbs_degree + 1> values{1};
  std::array<double, limits::nurbs_degree + 1> slopes{};
};

/// On flat knots. It neither wraps the parameter nor checks it, as `evaluate_basis` does.
SlopedBasis sloped_basis(int degree, const Values& flat, double s);

}  // namespace epicycle::detail
