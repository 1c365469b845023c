#include "modelling/revolution_axis.hpp"

#include <algorithm>

#include "forms/contour/contour_data.hpp"
#include "modelling/region.hpp"
#include "numeric/check.hpp"

namespace epicycle::detail {
namespace {

/// Whether a contour has lines on the axis, all in a row, and keeps clear of it elsewhere. It then bounds a
/// solid without a bore.
bool rests_on_axis(const Boundary& outline, const Revolution& axis, const Vector& radial, double slack) {
  const auto* contour = dynamic_cast<const Contour*>(&outline.curve());
  if (contour == nullptr) return false;
  const std::vector<Segment>& segments = segments_of(*contour);
  const auto count = std::ssize(segments);
  const auto depth = [&](const Values& t) -> Values {
    return -(contour->evaluate(t).rowwise() - axis.origin.transpose()) * radial;
  };
  const Values depths = depth(Values::LinSpaced(count + 1, 0, static_cast<double>(count)));
  const double noise = axis_slack(outline.box().diagonal(), outline.box().low.norm() + axis.origin.norm());
  const auto on_axis = [&](Index k) {
    return segments[k % count].is_line() && depths.segment(k % count, 2).cwiseAbs().maxCoeff() <= noise;
  };
  Index first = 0;
  while (first < count && (!on_axis(first + count - 1) || on_axis(first))) ++first;
  if (first == count) return false;
  Index end = first;
  while (!on_axis(end)) ++end;
  for (Index k = end; k < first + count; ++k) {
    if (!on_axis(k)) return false;
  }
  std::vector<double> between;
  for (const Index lap : {Index{0}, count}) {
    for (const double t : outline.chords().parameters.head(outline.chords().parameters.size() - 1)) {
      if (t + lap > first && t + lap < end) between.push_back(t + lap);
    }
  }
  return maximise(depth, to_values(between)).value < -slack;
}

Revolution normalised(const Revolution& revolution) {
  require_finite(revolution.angle, "the angle of a revolution");
  require_points(revolution.origin.transpose(), "the origin of the axis");
  require_points(revolution.direction.transpose(), "the direction of the axis");
  if (revolution.direction.norm() == 0) fail("the direction of the axis must not be 0");
  const double size = std::abs(revolution.angle);
  if (size == 0 || size > two_pi * (1 + rounding_noise)) {
    fail("a revolution turns by more than 0 and at most 360 degrees either way, not {:.12g}",
         revolution.angle * 180 / pi);
  }
  return {size > two_pi * (1 - rounding_noise) ? two_pi : size, revolution.origin,
          std::copysign(1.0, revolution.angle) * revolution.direction.normalized()};
}

}  // namespace

Turn turn_of(const Revolution& revolution, const std::optional<Interval>& sector) {
  const Revolution axis = normalised(revolution);
  if (!sector) return {axis};
  const Error::Fault unsuited{Error::Kind::unsuited, "sector"};
  if (axis.angle < two_pi) {
    fail(unsuited, "`sector` cuts a full turn, and this revolution is one of {:.12g} degrees; leave one out",
         axis.angle * 180 / pi);
  }
  if (axis.direction.head(2).norm() > typed_angle ||
      axis.origin.head(2).norm() > typed_angle * std::max(1.0, axis.origin.norm())) {
    fail(unsuited,
         "`sector` cuts a ring about the z axis, and this axis runs through {} along {}; revolve by the "
         "sector's angle instead",
         point_text(axis.origin), point_text(revolution.direction));
  }
  const Vector up = std::copysign(1.0, axis.direction.z()) * axis.direction;
  return {{sector->high - sector->low, axis.origin, up}, sector->low};
}

void require_short_turn(const Turn& turn, std::string_view first, std::string_view second) {
  if (turn.angle < pi && !turn.from) return;
  fail("{} and {} lie on opposite sides of the axis, so their solids could overlap; keep to one side", first,
       second);
}

Radial radial_to(const Boundary& outline, const Revolution& axis) {
  const Vector& normal = outline.plane().normal;
  const Vector from_axis = row_of(outline.chords().points, 0) - axis.origin;
  const double slack = plane_slack(outline.box().diagonal() + from_axis.norm(), axis.origin);
  if (std::abs(axis.direction.dot(normal)) > typed_angle || std::abs(from_axis.dot(normal)) > slack) {
    fail(
        "the axis through {} along {} does not lie in the curve's plane, which has the normal {} and holds "
        "{}",
        point_text(axis.origin), point_text(axis.direction), point_text(normal),
        point_text(outline.plane().origin));
  }
  Radial best{Vector::Zero(), -infinity};
  double deepest = 0;
  for (const double side : {1.0, -1.0}) {
    const Vector direction = side * cross(axis.direction, normal);
    const auto [t, value] = outline.farthest_along(-direction);
    const double clearance = -value - axis.origin.dot(direction);
    if (clearance <= best.clearance + slack) continue;
    best = {direction, clearance};
    deepest = t;
  }
  if (best.clearance > slack) return best;
  if (best.clearance >= -slack && rests_on_axis(outline, axis, best.direction, slack))
    return {best.direction, infinity};
  const std::string place = point_text(outline.curve().evaluate(deepest));
  if (best.clearance >= -slack) {
    fail("the profile touches its axis at {}; move it a little along {}", place, point_text(best.direction));
  }
  fail("the profile crosses its axis and reaches past it to {}; move it by more than {:.6g} mm along {}",
       place, -best.clearance, point_text(best.direction));
}

Box box_of_revolution(const std::function<double(const Vector&)>& extent, const Turn& axis,
                      const Vector& radial) {
  const Vector start = turn_about(axis.line(), axis.lead(radial)).rotation * radial;
  const Vector onward = cross(axis.direction, start);
  const auto farthest = [&](const Vector& way) {
    // Every point of the profile gets farthest at the same angle.
    const double best = wrapped(std::atan2(way.dot(onward), way.dot(start)));
    const auto reach = [&](double angle) {
      return way.dot(std::cos(angle) * start + std::sin(angle) * onward);
    };
    const double most = best <= axis.angle ? reach(best) : std::max(reach(0), reach(axis.angle));
    const Vector in_plane = way.dot(axis.direction) * axis.direction + most * radial;
    return extent(in_plane) + axis.origin.dot(way - in_plane);
  };
  Box box;
  for (int i = 0; i < 3; ++i) {
    box.low[i] = -farthest(-Vector::Unit(i));
    box.high[i] = farthest(Vector::Unit(i));
  }
  return box;
}

}  // namespace epicycle::detail
