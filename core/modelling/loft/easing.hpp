#pragma once

#include "modelling/loft/ribs.hpp"
#include "modelling/strips.hpp"

namespace epicycle::detail {

/// A smooth side through the same ribs, on which no feature overshoots. A spline swings each point on its
/// own: a trailing edge that is blunt on one rib and sharp on the next two gets a negative width between
/// those. Here only the ribs' places, sizes, tilts and stretches follow the spline. Every row of poles is
/// then an affine copy of one rib, and every slice a blend of such copies with positive weights. It is
/// quintic and C2.
Strips eased_strips(const Strips& smooth, const std::vector<Rib>& ribs);

}  // namespace epicycle::detail
