#pragma once

#include "epicycle/contour.hpp"
#include "modelling/offset.hpp"

namespace epicycle::detail {

/// No limit if the offset at this distance is one loop; else about the least distance at which it is not.
/// The outline's curve is a Contour.
OffsetLimit contour_offset_limit(const Boundary& outline, double distance);

/// For a distance within the limit. The deviation is also at most `room`, whatever the tolerance.
Fitted<Contour> contour_offset_within_limit(const Boundary& outline, double distance,
                                            std::optional<double> tolerance, double room = infinity);

}  // namespace epicycle::detail
