#pragma once

#include "modelling/part.hpp"
#include "modelling/revolution_axis.hpp"

namespace epicycle::detail {

/// One part for each run of open curves that join end to end: a solid if the run is closed or has both ends
/// on the axis, and else a shell. Every object must be an open curve.
std::vector<Part> revolved_open_curves(const std::vector<Object>& objects, const Turn& turn,
                                       const NurbsOptions& options);

}  // namespace epicycle::detail
