#include "forms/plane.hpp"

#include "numeric/check.hpp"
#include "numeric/tolerances.hpp"

namespace epicycle::detail {

Plane orthonormal_frame(Plane plane, std::string_view origin) {
  require_points(plane.origin.transpose(), origin);
  const auto normalise = [](Vector& axis, std::string_view name) {
    require_points(axis.transpose(), name);
    if (axis.norm() < vanishing_length) fail("{} is zero, so it gives no direction", name);
    if (std::abs(axis.norm() - 1) > 4 * epsilon) axis.normalize();
  };
  normalise(plane.normal, "normal");
  normalise(plane.x_axis, "x_axis");
  const double lean = plane.x_axis.dot(plane.normal);
  constexpr double typed_lean = 1e-5;  // what axes typed with six digits may have
  if (std::abs(lean) > typed_lean) {
    fail("x_axis {} must be at right angles to the normal {}", point_text(plane.x_axis),
         point_text(plane.normal));
  }
  if (std::abs(lean) > 4 * epsilon) plane.x_axis = (plane.x_axis - lean * plane.normal).normalized();
  return plane;
}

}  // namespace epicycle::detail
