#pragma once

#include "modelling/part.hpp"

namespace epicycle::detail {

/// One solid for each outline with its holes. Throws Error, with the shift that would clear it, if an outline
/// meets the axis. A sector takes a part of a full turn about the z axis. It is in radians from the x axis,
/// and rises by less than 2π.
std::vector<Part> planar_parts(const std::vector<Object>& objects, const Revolution& revolution,
                               const NurbsOptions& options, const std::optional<Interval>& sector = {});

}  // namespace epicycle::detail
