#pragma once

#include "epicycle/modelling.hpp"
#include "modelling/part.hpp"

/// Solids along a closed path. Each throws Error, with the place and the largest size that works, if
/// the solid would fold or run into itself. A sector, in radians, keeps the part of a ring about z from its
/// first angle anticlockwise to its second, which is larger by less than 2π.
namespace epicycle::detail {

Part swept_part(const Object& path, const Tube& tube, const NurbsOptions& options,
                const std::optional<Interval>& sector = {});
Part swept_part(const Object& path, const Bar& bar, const NurbsOptions& options,
                const std::optional<Interval>& sector = {});
Part swept_part(const Object& path, const Sweep& sweep, const NurbsOptions& options,
                const std::optional<Interval>& sector = {});

}  // namespace epicycle::detail
