#include "modelling/sweep/stretches.hpp"

#include <algorithm>
#include <cmath>

#include "forms/access.hpp"
#include "numeric/tolerances.hpp"

namespace epicycle::detail {

Points curve_at_angles(const Curve& curve, const Values& angles, int derivative) {
  const Interval domain = curve.domain();
  const double rate = (domain.high - domain.low) / two_pi;
  const Values t = angles.unaryExpr(
      [&](double angle) { return std::min(domain.low + rate * wrapped(angle), domain.high); });
  return std::pow(rate, derivative) * in_space(curve.evaluate(t, derivative));
}

Values joint_angles(const Curve& curve) {
  const auto [low, high] = curve.domain();
  return (Access::panels(curve).array() - low) * (two_pi / (high - low));
}

Values break_angles(const Curve& curve) {
  constexpr double least_jump = 1e-5;  // of a derivative: far more than it changes over the two steps
  const Values joints = joint_angles(curve);
  const auto beside = [&](double side, int order) {
    return curve_at_angles(curve, joints.array() + side * shortest_span, order);
  };
  const Values speed = beside(1, 1).rowwise().norm();
  const Values bend = beside(1, 2).rowwise().norm();
  const Values first_jump = (beside(1, 1) - beside(-1, 1)).rowwise().norm();
  const Values second_jump = (beside(1, 2) - beside(-1, 2)).rowwise().norm();
  std::vector<double> breaks;
  for (Index i = 0; i + 1 < joints.size(); ++i) {
    const double width = joints[i + 1] - joints[i];
    if (first_jump[i] > least_jump * speed[i] || second_jump[i] > least_jump * (bend[i] + speed[i] / width))
      breaks.push_back(joints[i]);
  }
  return to_values(breaks);
}

std::vector<double> angles_within(const Values& angles, Interval range) {
  constexpr double sliver = 1e-7;  // a kernel could not tell such a knot from its neighbour
  std::vector<double> found;
  for (const double angle : angles) {
    for (int round = static_cast<int>(std::ceil((range.low + sliver - angle) / two_pi));
         angle + two_pi * round < range.high - sliver; ++round)
      found.push_back(angle + two_pi * round);
  }
  std::ranges::sort(found);
  found.erase(std::unique(found.begin(), found.end(), [](double a, double b) { return b - a < sliver; }),
              found.end());
  return found;
}

SplineAxis axis_through(const std::vector<double>& breaks, const Values& joints, int degree, double widest) {
  // Open CASCADE takes two Gauss points for each span and order, and needs 32 for a face.
  const int fewest_spans = (16 + degree) / (degree + 1);
  constexpr double end_room = 1e-2;  // of a stretch: a joint nearer its end would leave a sliver
  const std::vector<double> all = angles_within(joints, {breaks.front(), breaks.back()});
  std::vector<double> knots{breaks.front()};
  std::vector<int> multiplicities{degree + 1};
  for (std::size_t k = 1; k < breaks.size(); ++k) {
    const double width = breaks[k] - breaks[k - 1];
    std::vector<double> ends(std::ranges::lower_bound(all, breaks[k - 1] + end_room * width),
                             std::ranges::lower_bound(all, breaks[k] - end_room * width));
    ends.push_back(breaks[k]);
    for (const double end : ends) {
      const double start = knots.back();
      const double spans = (end - start) / std::min(widest, width / fewest_spans);
      const int count = std::max(1, static_cast<int>(std::ceil(spans - typed_angle)));
      for (int i = 1; i <= count; ++i) knots.push_back(std::lerp(start, end, static_cast<double>(i) / count));
    }
    multiplicities.resize(knots.size(), 1);
    multiplicities.back() = degree;
  }
  multiplicities.back() = degree + 1;
  return {degree, to_values(knots), multiplicities};
}

}  // namespace epicycle::detail
