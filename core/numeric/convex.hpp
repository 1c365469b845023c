#pragma once

#include "numeric/numeric.hpp"

namespace epicycle::detail {

/// A convex body, as its farthest point in each direction.
using ConvexBody = std::function<Vector(const Vector&)>;

/// Whether some plane parts the body from the origin by more than `gap`, by the method of Gilbert,
/// Johnson and Keerthi (1988). `guess` points roughly at the body. False where rounding leaves doubt.
bool clear_of_origin(const ConvexBody& body, Vector guess, double gap);

}  // namespace epicycle::detail
