#include "modelling/cam_motion.hpp"

#include <algorithm>

#include "forms/access.hpp"
#include "forms/contour/segment.hpp"
#include "numeric/fourier.hpp"

namespace epicycle::detail {
namespace {

/// The radius, and its derivatives by the polar angle.
struct FollowerState {
  double radius = 0;
  double velocity = 0;
  double acceleration = 0;
};

template <class Figure>
Peak greatest_in_motion(const Curve& motion, const Figure& figure) {
  const auto figures = [&](const Values& t) {
    const Points points = motion.evaluate(t);
    const Points first = motion.evaluate(t, 1);
    const Points second = motion.evaluate(t, 2);
    Values values(t.size());
    for (Index i = 0; i < t.size(); ++i) {
      const double radius = points.row(i).norm();
      const Vector ray = row_of(points, i) / radius;
      const double pace = cross(ray, row_of(first, i)).z() / radius;  // constant in every polar form
      values[i] = figure(FollowerState{radius, ray.dot(row_of(first, i)) / pace,
                                       ray.dot(row_of(second, i)) / (pace * pace) + radius});
    }
    return values;
  };
  constexpr Index steps = 8;
  const Values panels = Access::panels(motion);
  Values t(steps * (panels.size() - 1) + 1);
  for (Index i = 0; i + 1 < panels.size(); ++i)
    t.segment(steps * i, steps + 1).setLinSpaced(panels[i], panels[i + 1]);
  return maximise(figures, t);
}

}  // namespace

Peak sharpest_nose(const Curve& motion, const Follower& follower, double growth) {
  if (follower.kind == Follower::Kind::flat) {
    const Peak peak =
        greatest_in_motion(motion, [](const FollowerState& at) { return -at.radius - at.acceleration; });
    return {peak.parameter, growth - peak.value};
  }
  const Peak curvature = greatest_in_motion(motion, [&](const FollowerState& at) {
    const double radius = at.radius + growth;
    return (radius * (radius - at.acceleration) + 2 * at.velocity * at.velocity) /
           std::pow(std::hypot(radius, at.velocity), 3);
  });
  return {curvature.parameter, 1 / curvature.value - follower.radius};
}

CamReport cam_figures(const Curve& motion, const Follower& follower) {
  const bool polygon = dynamic_cast<const PSpline*>(&motion) != nullptr && motion.degree() == 1;
  const double least_radius = polygon ? 0 : sharpest_nose(motion, follower).value;
  if (follower.kind == Follower::Kind::flat) return {0, least_radius};
  const Peak slope =
      greatest_in_motion(motion, [](const FollowerState& at) { return std::abs(at.velocity) / at.radius; });
  return {std::atan(slope.value), least_radius};
}

TrigCurve flat_envelope(const TrigCurve& motion) {
  // The face touches at h·(cos θ, sin θ) + h′·(−sin θ, cos θ).
  const int count = 2 * motion.degree() + 1;
  Points points = motion.sample(count);
  const Points velocities = motion.sample(count, 1);
  const Values angles = uniform_angles(count);
  for (Index i = 0; i < count; ++i) {
    const Vector ray(std::cos(angles[i]), std::sin(angles[i]), 0);
    points.row(i) += ray.dot(row_of(velocities, i)) * to_the_left(ray);
  }
  return TrigCurve::from_polygon(analyse(points.leftCols(2)), Basis::fourier);
}

}  // namespace epicycle::detail
