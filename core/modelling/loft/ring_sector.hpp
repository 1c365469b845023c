#pragma once

#include "modelling/loft/side.hpp"

namespace epicycle::detail {

struct RingSector {
  LoftSide side;
  /// At the low and the high end of u, with their normals along it.
  std::array<Plane, 2> caps;
  brep::Narrows narrows;
};

/// The side of a ring, fitted anew with the angle round z as u, from one half-plane to the other. The fit's
/// miss is added to the deviation. Throws Error, with the place, unless the ring goes once round z.
RingSector sector_of_side(const LoftSide& ring, Interval sector, int degree, double tolerance);

}  // namespace epicycle::detail
