#include "api/builds.hpp"

#include <Eigen/Geometry>

#include "modelling/build.hpp"
#include "modelling/loft/loft.hpp"
#include "modelling/measure.hpp"
#include "numeric/check.hpp"

namespace epicycle::detail {
namespace {

SweepFrame frame_named(const std::optional<std::string>& name) {
  const std::string word = lower_case(name.value_or("minimal"));
  if (word != "minimal" && word != "centroid")
    fail({Error::Kind::usage, "frame"}, "`frame` is minimal or centroid, not {}", in_quotes(*name));
  return word == "centroid" ? SweepFrame::centroid : SweepFrame::minimal;
}

}  // namespace

Extrusion extrusion_from(double height, std::optional<double> twist, std::optional<double> taper,
                         const std::optional<Vector>& origin, const std::optional<Vector>& /*direction*/) {
  if (origin && !twist && !taper) {
    fail({Error::Kind::usage, "axis"},
         "an extrusion's `axis` is that of its twist and taper; give `twist` or `taper`, or leave it out");
  }
  return {height, twist.value_or(0), taper.value_or(1), origin.value_or(Vector::Zero())};
}

void require_along_normal(const Vector& direction, const std::vector<Object>& objects) {
  constexpr double largest_sine = 1e-5;  // lets through a normal that was typed with six digits
  require_finite(direction, "the direction of the axis");
  for (std::size_t i = 0; i < objects.size(); ++i) {
    const Curve* curve = as_curve(objects[i].geometry);
    const std::optional<Plane> plane = curve != nullptr ? curve->plane() : std::nullopt;
    if (!plane) continue;  // the extrusion refuses it
    if (!direction.isZero(0) && direction.stableNormalized().cross(plane->normal).norm() <= largest_sine)
      continue;
    fail({.kind = Error::Kind::invalid, .parameter = "axis", .place = object_place(objects[i], i)},
         "an extrusion twists and tapers about a line along its normal {}, not along {}; give `axis` its "
         "point alone",
         point_text(plane->normal), point_text(direction));
  }
}

Revolution revolution_from(double angle, const std::optional<Vector>& origin,
                           const std::optional<Vector>& direction) {
  return {angle, origin.value_or(Revolution{}.origin), direction.value_or(Revolution{}.direction)};
}

Tube tube_from(double radius, const std::optional<Values>& sizes) {
  return {radius, sizes.value_or(Values())};
}

Bar bar_from(double width, double height, std::optional<double> twist, const std::optional<Values>& sizes,
             const std::optional<std::string>& frame) {
  return {width, height, twist.value_or(0), sizes.value_or(Values()), frame_named(frame)};
}

Sweep sweep_from(const Geometry& profile, std::optional<double> twist, const std::optional<Values>& sizes,
                 const std::optional<std::string>& frame) {
  return {profile, twist.value_or(0), sizes.value_or(Values()), frame_named(frame)};
}

Loft loft_from(bool ring, bool ruled) {
  if (ring && ruled)
    fail({Error::Kind::usage, "ruled"}, "a ring is smooth; give only one of `ring` and `ruled`");
  return {ring, ruled};
}

Fitted<Object> ring_of_offsets(const std::vector<Object>& sections, double offset,
                               std::optional<double> tolerance) {
  if (offset == 0) return ring_through(sections, tolerance);
  if (tolerance) require_positive(*tolerance, "the tolerance");
  const std::optional<double> half = tolerance ? std::optional(*tolerance / 2) : std::nullopt;
  return with_tolerance_share(0.5, "the offset and the ring each get half of the tolerance", [&] {
    std::vector<Object> moved;
    moved.reserve(sections.size());
    double deviation = 0;
    for (const Fitted<Object>& fitted : offset_objects(sections, offset, half)) {
      moved.push_back(fitted.form);
      deviation = std::max(deviation, fitted.deviation);
    }
    Fitted<Object> ring = at_place("after the offset", [&] { return ring_through(moved, half); });
    ring.deviation += deviation;
    return ring;
  });
}

Wall wall_from(const Thickness& thickness, std::optional<int> periods) {
  Wall wall{thickness};
  wall.thickness.periods = periods.value_or(thickness.periods);
  return wall;
}

Fitted<CyclicSurface> displaced_surface(const Geometry& geometry, const Thickness& distance,
                                        std::optional<int> periods, std::optional<double> tolerance) {
  const Surface* surface = as_surface(geometry);
  if (surface == nullptr) {
    fail({Error::Kind::unsuited}, "this tool is for a closed surface, not a {}; a plane curve takes `offset`",
         type_name(geometry));
  }
  return offset_surface(*surface, wall_from(distance, periods).thickness, tolerance);
}

}  // namespace epicycle::detail
