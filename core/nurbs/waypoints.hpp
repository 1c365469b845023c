#pragma once

#include <optional>
#include <vector>

#include "epicycle/curve.hpp"
#include "numeric/numeric.hpp"

namespace epicycle::detail {

/// A point of a curve as seen from above, with its unit tangent.
struct Waypoint {
  Vector point = Vector::Zero();
  Vector heading = Vector::UnitX();
  /// How far the curve may stray from the chord that ends here.
  double sag = 0;
};

/// Two or more, without a corner between them.
using WaypointRun = std::vector<Waypoint>;

/// The curve between the first and the last of `panels`, in steps that sag by at most `flatness` and turn
/// little. A new run starts at each corner or cusp, where the last one ends. Empty if it takes too many
/// waypoints.
std::optional<std::vector<WaypointRun>> waypoints_along(const Curve& curve, const Values& panels,
                                                        double flatness);

}  // namespace epicycle::detail
