#pragma once

#include "modelling/part.hpp"
#include "numeric/tolerances.hpp"

namespace epicycle::detail {

inline bool is_whole_turn(Interval sector) { return sector.high - sector.low >= two_pi - typed_angle; }

/// The solid within a closed surface, or the wall on it. The surface is first moved by `offset`. A sector
/// must rise, by at most a turn.
Part solid_on_surface(const Object& object, double offset, const std::optional<Wall>& wall,
                      const NurbsOptions& options, std::optional<Interval> sector);

}  // namespace epicycle::detail
