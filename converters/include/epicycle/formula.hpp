#pragma once

#include <optional>
#include <string_view>

#include "epicycle/fit.hpp"
#include "epicycle/model.hpp"

namespace epicycle {

/// "X, Y" or "X, Y, Z" in t as a closed curve, or "X, Y, Z" in u and v as a surface, of period 2π.
/// A curve whose speed has no bound, as a superellipse's, keeps its shape but gets a smooth parameter.
/// The tolerance is as for fit_curve; docs/fitting-functions.md has the syntax. Throws Error with the
/// position of a syntax error, or the coordinate and parameter at which it is not finite or periodic.
Fitted<Geometry> fit_formula(std::string_view formula, std::optional<double> tolerance = {});

}  // namespace epicycle
