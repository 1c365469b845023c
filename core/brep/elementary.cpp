#include "brep/elementary.hpp"

#include "numeric/tolerances.hpp"

namespace epicycle::detail::brep {
namespace {

using SurfaceKind = Elementary::Kind;

/// What rounding can have done to the profile's points.
double noise_in(const Revolved& patch) {
  const Points hull = hull_of(patch.profile);
  return rounding_noise * diagonal_of(hull) +
         storage_noise * (hull.cwiseAbs().maxCoeff() + patch.axis.origin.norm());
}

/// From the axis towards the profile, and of length 1.
Vector outward_from_axis(const Revolved& patch) {
  const Vector middle = row_of(points_on(patch.profile, stepped(patch.profile.range, 2)), 1);
  return (middle - foot_on(patch.axis, middle)).normalized();
}

Elementary extruded_circle(const Circle& circle, Interval range, const Vector& direction) {
  const auto& [plane, radius] = circle;
  if (plane.normal.dot(direction) > 0) return {SurfaceKind::cylinder, plane, {radius}};
  const Vector last = std::cos(range.high) * plane.x_axis + std::sin(range.high) * plane.y_axis();
  return {SurfaceKind::cylinder, {plane.origin, last, direction}, {radius}, {-1, range.high}};
}

Elementary revolved_line(const Revolved& patch, const Line& line) {
  const Vector radial = outward_from_axis(patch);
  const Vector centre = foot_on(patch.axis, line.origin);
  const double radius = std::max(0.0, (line.origin - centre).dot(radial));
  const double widening = line.direction.dot(radial);
  const double rise = line.direction.dot(patch.axis.direction);
  const Plane upright{centre, radial, patch.axis.direction};
  if (std::abs(widening) * patch.profile.range.high <= noise_in(patch))
    return {SurfaceKind::cylinder, upright, {radius}, {}, {std::copysign(1.0, rise)}};

  // STEP has only cones that widen along their axis.
  Elementary cone{SurfaceKind::cone, upright, {radius, std::atan2(std::abs(widening), std::abs(rise))}};
  cone.v.sense = std::copysign(1.0, widening);
  if (widening * rise < 0) {
    cone.frame = {centre, turn_about(patch.axis, patch.angle).rotation * radial, -patch.axis.direction};
    cone.u = {-1, patch.angle};
  }
  return cone;
}

std::optional<Elementary> revolved_circle(const Revolved& patch, const Circle& circle) {
  const Vector& up = patch.axis.direction;
  const Vector level = cross(up, circle.plane.normal).normalized();
  const double sense = std::copysign(1.0, level.dot(outward_from_axis(patch)));
  const Vector radial = sense * level;
  const Plane frame{foot_on(patch.axis, circle.plane.origin), radial, up};
  const double major = (circle.plane.origin - frame.origin).dot(radial);
  ParameterMap latitude{sense, std::atan2(circle.plane.x_axis.dot(up), circle.plane.x_axis.dot(radial))};
  if (std::abs(major) <= noise_in(patch))
    return Elementary{SurfaceKind::sphere, frame, {circle.radius}, {}, latitude};
  if (major <= circle.radius + noise_in(patch)) return std::nullopt;
  if (latitude((patch.profile.range.low + patch.profile.range.high) / 2) < 0) latitude.shift += two_pi;
  return Elementary{SurfaceKind::torus, frame, {major, circle.radius}, {}, latitude};
}

}  // namespace

std::optional<Elementary> elementary_of(const Patch& patch) {
  if (const auto* extruded = std::get_if<Extruded>(&patch)) {
    if (const auto* line = std::get_if<Line>(&extruded->profile.curve)) {
      const Vector normal = cross(line->direction, extruded->direction).normalized();
      return Elementary{SurfaceKind::plane, {line->origin, line->direction, normal}};
    }
    if (const auto* circle = std::get_if<Circle>(&extruded->profile.curve))
      return extruded_circle(*circle, extruded->profile.range, extruded->direction);
  }
  const auto* revolved = std::get_if<Revolved>(&patch);
  if (revolved == nullptr || plane_of_ring(*revolved)) return std::nullopt;
  if (const auto* line = std::get_if<Line>(&revolved->profile.curve)) return revolved_line(*revolved, *line);
  if (const auto* circle = std::get_if<Circle>(&revolved->profile.curve))
    return revolved_circle(*revolved, *circle);
  return std::nullopt;
}

std::optional<Plane> plane_of_ring(const Revolved& patch) {
  const auto* line = std::get_if<Line>(&patch.profile.curve);
  const Vector& up = patch.axis.direction;
  if (line == nullptr || std::abs(line->direction.dot(up)) * patch.profile.range.high > noise_in(patch))
    return std::nullopt;
  const Vector radial = outward_from_axis(patch);
  return Plane{foot_on(patch.axis, line->origin), radial, line->direction.dot(radial) > 0 ? -up : up};
}

}  // namespace epicycle::detail::brep
