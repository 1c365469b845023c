#pragma once

#include <string>

#include "epicycle/fit.hpp"
#include "modelling/boundary.hpp"

namespace epicycle::detail {

/// The size at which an offset first fails, and how: "fold at (2, 0, 0)".
struct OffsetLimit {
  double distance = infinity;
  std::string failure{};
};

/// The lesser of the least radius of curvature and half the narrowest neck, outside for `side` 1 and
/// inside for -1. Throws Error at a cusp or a corner, where no distance works.
OffsetLimit offset_limit(const Boundary& outline, double side);

/// Throws Error, with the failure and the limit, unless the distance stays short of it.
void require_within(const OffsetLimit& limit, double distance);

/// For a distance within the limit. The deviation is also at most `room`, whatever the tolerance.
Fitted<TrigCurve> offset_within_limit(const Boundary& outline, double distance,
                                      std::optional<double> tolerance, double room = infinity);

}  // namespace epicycle::detail
