#pragma once

#include "modelling/part.hpp"

namespace epicycle::detail {

/// One solid through all the objects. Errors name the object, or the place where the solid would fold.
/// A sector, of less than a turn, is for a ring that is no series.
Part lofted_part(const std::vector<Object>& sections, const Loft& loft, const NurbsOptions& options,
                 const std::optional<Interval>& sector = {});

/// As `ring_loft`, with the first section's name. Errors name the object.
Fitted<Object> ring_through(const std::vector<Object>& sections, std::optional<double> tolerance);

/// Whether that cyclic surface holds the sections as they are, and so is also the solid's side.
bool ring_is_series(const std::vector<Object>& sections);

}  // namespace epicycle::detail
