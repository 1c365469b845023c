#pragma once

#include "epicycle/cyclic_surface.hpp"
#include "modelling/loft/series.hpp"

namespace epicycle::detail {

/// Throws Error, with the place, if it folds or intersects itself.
CyclicSurface ring_surface(const std::vector<Rib>& ribs, const RibSeries& series,
                           std::vector<std::string>& warnings);

}  // namespace epicycle::detail
