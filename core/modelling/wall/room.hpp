#pragma once

#include "modelling/wall/parallel.hpp"

namespace epicycle::detail {

/// How a refusal speaks of a size: "a wall", and its parameter "thickness".
struct SizeName {
  const char* noun;
  const char* parameter;
};
inline constexpr SizeName offset_size{"an offset", "distance"};
inline constexpr SizeName wall_size{"a wall", "thickness"};

/// Throws Error, with the place, unless the surface is a ring that goes once round z and never turns back.
void require_ring_about_z(const BaseSurface& base);

/// How much further the offset could go at its tightest place, in mm. Throws Error, with that place and the
/// largest size that works, if it folds or touches itself; or, for a sector, if it turns back round z.
double room_beyond(const Parallel& parallel, const SizeName& name, bool sector);

}  // namespace epicycle::detail
