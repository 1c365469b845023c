#pragma once

#include <string_view>

#include "epicycle/outline.hpp"

namespace epicycle::detail {

/// `fit_formula`, with a warning if the curve has a parameter of its own.
FittedOutline fit_noted_formula(std::string_view formula, std::optional<double> tolerance);

}  // namespace epicycle::detail
