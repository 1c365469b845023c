#pragma once

#include "numeric/numeric.hpp"

namespace epicycle::detail {

/// On [-1, 1], at the zeros of the Legendre polynomial of this degree.
Quadrature gauss_legendre(int order);

}  // namespace epicycle::detail
