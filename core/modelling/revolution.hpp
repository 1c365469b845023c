#pragma once

#include "modelling/part.hpp"

namespace epicycle::detail {

/// One solid for each outline with its holes, or one solid or shell for each run of open curves. Throws
/// Error, with the place, if a profile crosses the axis. A sector takes a part of a full turn about the z
/// axis; it is in radians from the x axis, and rises by less than 2π.
std::vector<Part> planar_parts(const std::vector<Object>& objects, const Revolution& revolution,
                               const NurbsOptions& options, const std::optional<Interval>& sector = {});

}  // namespace epicycle::detail
