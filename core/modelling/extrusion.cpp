#include <cmath>

#include "epicycle/limits.hpp"
#include "modelling/planar.hpp"
#include "numeric/check.hpp"

namespace epicycle::detail {

std::vector<Part> planar_parts(const std::vector<Object>& objects, const Extrusion& extrusion,
                               const NurbsOptions& options) {
  const double height = extrusion.height;
  require_finite(height, "the height");
  if (height == 0) fail("the height of an extrusion must not be 0");
  if (std::abs(height) > limits::coordinate) {
    fail("a height of {:g} mm is past the limit of {:g} mm", height, limits::coordinate);
  }
  PlaneFigure figure(objects, options, "an extrusion");
  figure.allow_for_motion(std::abs(height));
  std::vector<Part> parts;
  for (auto& [region, described] : figure.regions()) {
    Part& part = parts.emplace_back(std::move(described));
    part.brep = extruded(region, height);
    part.report.shape = "solid";
    part.report.volume = part.report.area.value_or(0) * std::abs(height);
    part.report.box.low += (height * region.plane.normal).cwiseMin(0);
    part.report.box.high += (height * region.plane.normal).cwiseMax(0);
  }
  return parts;
}

}  // namespace epicycle::detail
