#pragma once

#include "modelling/part.hpp"

namespace epicycle::detail {

/// One solid through all the objects. Errors name the object, or the place where the solid would fold.
Part lofted_part(const std::vector<Object>& sections, const Loft& loft, const NurbsOptions& options);

/// As `ring_loft`, with the first section's name. Errors name the object.
Fitted<Object> ring_through(const std::vector<Object>& sections, std::optional<double> tolerance);

/// Whether a ring through these is a cyclic surface, which it is unless one has a corner.
bool ring_is_cyclic(const std::vector<Object>& sections);

}  // namespace epicycle::detail
