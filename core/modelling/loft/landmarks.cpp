#include <algorithm>

#include "forms/contour/contour_data.hpp"
#include "modelling/loft/rails.hpp"
#include "numeric/tolerances.hpp"

namespace epicycle::detail {
namespace {

double turn_from(const Vector& before, const Vector& after) {
  return std::atan2(cross(before, after).norm(), before.dot(after));
}

}  // namespace

std::vector<Landmark> joints_of(const Rib& rib, const RibPace& pace) {
  // Smaller jumps are left to the knots of the fit, which needs few more for them.
  constexpr double least_kink = 1e-6;
  constexpr double least_jump = 1e-3;
  std::vector<Landmark> joints;
  if (std::holds_alternative<TrigCurve>(rib.object->geometry)) return joints;
  for (const double share : pace.breaks()) {
    const double turn = turn_from(pace.heading(share, -1), pace.heading(share, 1));
    const Vector before = pace.bending(share, -1);
    const bool jumps =
        (pace.bending(share, 1) - before).norm() > least_jump * (before.norm() + 1 / pace.length());
    if (turn > least_kink || jumps)
      joints.push_back({share, turn > least_visible_corner ? Rail::Kind::corner : Rail::Kind::joint, turn});
  }
  return joints;
}

std::vector<Landmark> noses_of(const RibPace& pace, const std::vector<Landmark>& joints) {
  // A nose turns through a right angle within a sixteenth of the round, as an ellipse of 4 to 1 does.
  constexpr Index steps = 2048;
  constexpr Index reach = steps / 32;
  const Points points = pace.points(uniform_angles(steps) / two_pi);
  const auto around = [](Index i) { return (i + steps) % steps; };
  const auto side = [&](Index i) -> Vector {
    return row_of(points, around(i + 1)) - row_of(points, around(i));
  };
  Values turns(steps);
  for (Index i = 0; i < steps; ++i) turns[i] = turn_from(side(i - reach), side(i + reach - 1));
  const auto near = [](const std::vector<Landmark>& marks, double share, double within) {
    return std::ranges::any_of(marks, [&](const Landmark& mark) {
      return std::abs(std::remainder(mark.share - share, 1.0)) <= within;
    });
  };

  std::vector<Landmark> noses;
  for (Index middle = 0; turns.maxCoeff(&middle) > pi / 2; turns[middle] = 0) {
    const double share = static_cast<double>(middle) / steps;
    if (near(joints, share, (reach + 1.0) / steps) || near(noses, share, 3.0 * reach / steps)) continue;
    // A high power of the curvature finds the tip, and its mean is steadier than its peak.
    double mass = 0;
    double moment = 0;
    for (Index k = 1 - reach; k < reach; ++k) {
      const double weight = std::pow(turn_from(side(middle + k - 1), side(middle + k)), 4);
      mass += weight;
      moment += weight * k;
    }
    noses.push_back({share_within_round(share + moment / mass / steps), Rail::Kind::nose, turns[middle]});
  }
  return noses;
}

}  // namespace epicycle::detail
