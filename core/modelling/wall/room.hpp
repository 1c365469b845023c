#pragma once

#include "modelling/wall/survey.hpp"
#include "numeric/check.hpp"

namespace epicycle::detail {

/// How a refusal speaks of a size: "a wall", and its parameter "thickness".
struct SizeName {
  const char* noun;
  const char* parameter;
};
inline constexpr SizeName offset_size{"an offset", "distance"};
inline constexpr SizeName wall_size{"a wall", "thickness"};

/// Throws Error, with the place, unless the surface is a ring that goes once round z and never turns back.
/// `need` is what asks for that, by this parameter.
void require_ring_about_z(const BaseSurface& base, const char* need = "a sector",
                          const char* parameter = "sector");

/// How much further the offset could go at its tightest place, in mm. Throws Error, with that place and the
/// largest size that works, if it folds or touches itself; or, for a sector, if it turns back round z.
double room_beyond(const Parallel& parallel, const SizeName& name, bool sector);
double room_beyond(const Survey& survey, const SizeName& name, bool sector);

/// Of the room that is left, and of a wall's least thickness: errors this small make nothing fold or cross.
inline constexpr double share_of_surface_room = 0.1;

/// Runs `work` with the tolerance, or with less where there is little room. No larger one would help there.
template <class Work>
auto within_room(double tolerance, double room, const Work& work) {
  const double coarsest = share_of_surface_room * room;
  try {
    return work(std::min(tolerance, coarsest));
  } catch (const Error& error) {
    if (offered_tolerance(error) <= coarsest) throw;
    fail({Error::Kind::out_of_reach},
         "the surfaces come within {:.3g} mm of folding or of meeting, which is too fine to hold; leave more "
         "room",
         room);
  }
}

}  // namespace epicycle::detail
