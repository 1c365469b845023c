#pragma once

#include "epicycle/fit.hpp"

namespace epicycle::detail {

/// For a closed curve over 0 to 2π whose speed has no bound, as a superellipse's has: the same shape from the
/// same start, with a smooth parameter of its own. The default tolerance is 1e-8 of its size.
/// Empty for any other function, and if the shape has no such series either.
std::optional<Fitted<TrigCurve>> fit_shape(const std::function<Vector(double)>& function,
                                           std::optional<double> tolerance);

}  // namespace epicycle::detail
