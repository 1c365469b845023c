#include "modelling/sweep/closure.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "forms/polyline.hpp"
#include "modelling/sweep/limits.hpp"
#include "modelling/sweep/stretches.hpp"
#include "numeric/check.hpp"
#include "numeric/tolerances.hpp"

namespace epicycle::detail {
namespace {

Vector turned_in_section(const Vector& point, double angle) {
  return std::cos(angle) * point + std::sin(angle) * Vector(-point.y(), point.x(), 0);
}

/// An outline has the symmetry of order n if a step of 1/n of its length turns every point by 2π/n. That
/// holds whatever its form and its parameter.
class OutlineWalk {
 public:
  explicit OutlineWalk(const Curve& curve)
      : curve_(&curve),
        lengths_(
            [&](const Values& angles) -> Values {
              return curve_at_angles(curve, angles, 1).rowwise().norm();
            },
            joint_angles(curve)),
        sense_(std::copysign(1.0, vector_area(curve).z())) {}

  /// 1 if the curve runs anticlockwise, else -1.
  double sense() const { return sense_; }

  /// The angle that lies anticlockwise from another, by this share of the length.
  double onward(double angle, double share) const {
    const double along = lengths_.length_at(angle) / lengths_.total() + sense_ * share;
    const double rounds = std::floor(along);
    return two_pi * rounds + lengths_.parameter_at((along - rounds) * lengths_.total());
  }

  /// The farthest that a turn of this order takes a point from its like. It stops early past `enough`.
  double asymmetry(int order, double enough) const {
    constexpr int even_samples = 512;
    const Values joints = joint_angles(*curve_);
    Values angles(joints.size() + even_samples / order);
    angles << joints, uniform_angles(even_samples / order);
    double worst = 0;
    for (Index i = 0; i < angles.size() && worst <= enough; ++i) {
      Values copies(order);
      for (int k = 0; k < order; ++k) copies[k] = onward(angles[i], static_cast<double>(k) / order);
      const Points points = curve_at_angles(*curve_, copies);
      for (int k = 1; k < order; ++k) {
        const Vector like = turned_in_section(row_of(points, 0), two_pi * k / order);
        worst = std::max(worst, (row_of(points, k) - like).norm());
      }
    }
    return worst;
  }

 private:
  const Curve* curve_;
  LengthTable lengths_;
  double sense_;
};

/// The twist nearest to the one asked for that a symmetry of this order would close.
Closure nearest_of_order(double twist, int order) {
  const int steps = static_cast<int>(std::round(twist / two_pi * order));
  return {order, steps, two_pi * steps / order};
}

/// Of the section's thickness. An outline that misses a symmetry by more is not meant to have it.
constexpr double roughest_symmetry = 0.01;
/// Of the tolerance.
constexpr double share_of_closure = 0.25;

[[noreturn]] void fail_to_close(double twist, const std::function<bool(int)>& has_symmetry) {
  Closure nearest = nearest_of_order(twist, 1);
  for (int order = 2; order <= highest_symmetry; ++order) {
    const Closure closure = nearest_of_order(twist, order);
    if (std::abs(closure.twist - twist) < std::abs(nearest.twist - twist) - typed_angle &&
        has_symmetry(order))
      nearest = closure;
  }
  fail(out_of_reach("twist", nearest.twist),
       "a twist of {:.12g} degrees does not bring the section onto itself; the nearest that does is {:.12g} "
       "degrees",
       twist * 180 / pi, 360.0 * nearest.steps / nearest.order);
}

}  // namespace

Closure closure_of(const Profile& profile, const Variation& variation, double tolerance) {
  if (variation.twist == 0) return {};
  const Interval sizes = variation.size_range();
  const double reach = profile.section.reach * sizes.high;
  const double slack = roughest_symmetry * profile.section.thickness * sizes.low;
  const double allowed = std::min(share_of_closure * tolerance, slack);
  if (profile.outline) {
    const double spread = reach - sizes.high * profile.section.outline.rowwise().norm().minCoeff();
    if (spread <= std::min(same_shape * reach, allowed)) return {.miss = spread};
  }

  const Geometry outline = outline_of(profile);
  const OutlineWalk walk(*as_curve(outline));
  // A copy misses once by the asymmetry, and once more where it is bent to meet the next.
  const auto miss_of = [&](int order, double enough) {
    return order == 1 ? 0 : 2 * sizes.high * walk.asymmetry(order, enough / (2 * sizes.high));
  };
  for (int order = 1; order <= highest_symmetry; ++order) {
    Closure closure = nearest_of_order(variation.twist, order);
    const double overshoot = reach * std::abs(closure.twist - variation.twist);
    if (overshoot > allowed || std::gcd(closure.steps, order) > 1) continue;
    closure.miss = overshoot + miss_of(order, slack);
    if (closure.miss <= allowed) return closure;
    if (closure.miss > slack) continue;
    const double needed = rounded_up_for_message(closure.miss / share_of_closure);
    fail(out_of_reach("tolerance", needed),
         "the twist brings the section onto itself only to {:.2g} mm; ask for a tolerance of {:.2g} mm or "
         "more",
         closure.miss, needed);
  }
  // Half is left for the digits with which the twist is printed.
  fail_to_close(variation.twist, [&](int order) { return miss_of(order, allowed) <= allowed / 2; });
}

RepeatedOutline::RepeatedOutline(const Profile& profile, int order)
    : outline_(outline_of(profile)), order_(order) {
  const Curve& curve = *as_curve(outline_);
  const OutlineWalk walk(curve);
  const Values breaks = break_angles(curve);
  sense_ = walk.sense();
  if (breaks.size() > 0) start_ = breaks[0];
  const auto point = [&](double angle) {
    return row_of(curve_at_angles(curve, Values::Constant(1, angle)), 0);
  };
  const Vector next = turned_in_section(point(start_), two_pi / order);
  double end = start_ + sense_ * two_pi;
  if (order > 1) {
    // A stretch that starts at a corner must end at that corner's like, and not just beside it.
    end = walk.onward(start_, 1.0 / order);
    const double blur = 2 * (next - point(end)).norm() + same_shape * profile.section.reach;
    for (const double angle : breaks) {
      if ((next - point(angle)).norm() <= blur) end += std::remainder(angle - end, two_pi);
    }
  }
  width_ = std::abs(end - start_);
  gap_ = next - point(end);
}

Points RepeatedOutline::at(const Values& v, int derivative) const {
  const Values copies = (v / width_).array().floor().min(order_ - 1).max(0);
  const Values within = v - width_ * copies;
  Points points = curve_at_angles(*as_curve(outline_), start_ + sense_ * within.array(), derivative);
  for (Index i = 0; i < v.size(); ++i) {
    const Vector bent = derivative == 0 ? Vector(row_of(points, i) + within[i] / width_ * gap_)
                                        : Vector(sense_ * row_of(points, i) + gap_ / width_);
    points.row(i) = turned_in_section(bent, two_pi * copies[i] / order_);
  }
  return points;
}

SplineAxis RepeatedOutline::axis(int degree) const {
  const Curve& curve = *as_curve(outline_);
  std::vector<double> breaks = angles_within(sense_ * (break_angles(curve).array() - start_), {0, width_});
  breaks.insert(breaks.begin(), 0);
  breaks.push_back(width_);
  SplineAxis axis = axis_through(breaks, sense_ * (joint_angles(curve).array() - start_), degree, two_pi);
  const Index spans = axis.knots.size() - 1;
  axis.knots.conservativeResize(order_ * spans + 1);
  axis.multiplicities.back() = degree;
  axis.multiplicities.resize(axis.knots.size());
  for (Index i = spans + 1; i < axis.knots.size(); ++i) {
    axis.knots[i] = axis.knots[i - spans] + width_;
    axis.multiplicities[i] = axis.multiplicities[i - spans];
  }
  axis.multiplicities.back() = degree + 1;
  return axis;
}

}  // namespace epicycle::detail
