#pragma once

#include "modelling/part.hpp"

namespace epicycle::detail {

/// For an object that is a p-spline surface: a solid, with caps if it is cylindrical, or else a shell.
Part p_spline_surface_part(const Object& object, const NurbsOptions& options);

}  // namespace epicycle::detail
