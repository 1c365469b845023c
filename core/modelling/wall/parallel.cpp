#include "modelling/wall/parallel.hpp"

#include <algorithm>

#include "numeric/check.hpp"
#include "numeric/tolerances.hpp"

namespace epicycle::detail {
namespace {

Ray ray_from_jet(const Matrix& jets, Index row, double outward) {
  const auto jet = [&](Index order) {
    return Vector(jets(row, 3 * order), jets(row, 3 * order + 1), jets(row, 3 * order + 2));
  };
  const Vector across = cross(jet(1), jet(2));
  const double area = across.norm();
  const double scale = area > vanishing_length ? outward / area : 0;
  const Vector normal = scale * across;
  const auto turning = [&](const Vector& change) -> Vector {
    return scale * (change - normal.dot(change) * normal);
  };
  const Vector normal_u = turning(cross(jet(3), jet(2)) + cross(jet(1), jet(4)));
  const Vector normal_v = turning(cross(jet(4), jet(2)) + cross(jet(1), jet(5)));
  return {jet(0), jet(1), jet(2), normal, normal_u, normal_v};
}

/// The normal of a section is the part of the surface's normal that lies in the section's plane.
void keep_to_section(Ray& ray) {
  const Vector radial = Vector(ray.foot.x(), ray.foot.y(), 0).normalized();
  const Vector onward = cross(Vector::UnitZ(), radial);
  const Vector normal = ray.normal;
  const Vector flat = normal - normal.dot(onward) * onward;
  ray.normal = flat.normalized();
  const auto turning = [&](const Vector& normal_rate, const Vector& velocity) -> Vector {
    const Vector onward_rate = -rate_round_z(ray.foot, velocity) * radial;
    const Vector change = normal_rate - (normal_rate.dot(onward) + normal.dot(onward_rate)) * onward -
                          normal.dot(onward) * onward_rate;
    return (change - ray.normal.dot(change) * ray.normal) / flat.norm();
  };
  ray.normal_u = turning(ray.normal_u, ray.foot_u);
  ray.normal_v = turning(ray.normal_v, ray.foot_v);
}

void set_length(Ray& ray, const Matrix& lengths, Index row) {
  ray.length = lengths(row, 0);
  ray.length_u = lengths(row, 1);
  ray.length_v = lengths(row, 2);
}

/// The search for the u at which a tip lies at an angle, which is counted in the direction of the winding.
struct AngleSearch {
  double angle = 0;
  Interval bracket{};
};

}  // namespace

Vector turned_about_z(const Vector& point, double angle) {
  const double cosine = std::cos(angle);
  const double sine = std::sin(angle);
  return {cosine * point.x() - sine * point.y(), sine * point.x() + cosine * point.y(), point.z()};
}

Vector Ray::tip_normal(double scale) const {
  const Vector across = cross(tip_u(scale), tip_v(scale)).normalized();
  return across.dot(normal) < 0 ? Vector(-across) : across;
}

Ray Ray::turned_about_z(double angle) const {
  Ray ray = *this;
  for (Vector* vector : {&ray.foot, &ray.foot_u, &ray.foot_v, &ray.normal, &ray.normal_u, &ray.normal_v})
    *vector = detail::turned_about_z(*vector, angle);
  return ray;
}

Parallel::Parallel(const BaseSurface& base, const Thickness& thickness, double lift)
    : base_(&base),
      thickness_(base.swapped ? ThicknessField(thickness).swapped() : ThicknessField(thickness)),
      lift_(lift) {
  periods_ = find_periods();
}

Parallel Parallel::under_layers(const BaseSurface& base, bool in_section) {
  Parallel parallel(base, 0);
  parallel.in_section_ = in_section;
  parallel.rows_round_z_ = std::abs(base.windings[0]) == 1;
  return parallel;
}

Parallel Parallel::with_layer(const Thickness& thickness) const {
  Parallel next = *this;
  if (thickness_.constant()) {
    next.lift_ += thickness_.range().low;
  } else {
    next.beneath_.push_back(thickness_);
  }
  next.thickness_ =
      base_->swapped && !rows_round_z_ ? ThicknessField(thickness).swapped() : ThicknessField(thickness);
  next.periods_ = next.find_periods();
  return next;
}

// An analytic function that repeats at a few unrelated points repeats everywhere.
int Parallel::find_periods() const {
  if (std::abs(base_->windings[0]) != 1) return 1;
  const Values steps = two_pi / Values::LinSpaced(most_periods, 1, most_periods).array();
  Values misses = Values::Zero(most_periods);
  for (const double start : {0.37, 1.91, 3.07, 4.43, 5.71}) {
    const Rays rays = along(7.3 * start)(steps.array() + start);
    for (Index i = 1; i < most_periods; ++i) {
      const Ray back = rays[i].turned_about_z(-base_->windings[0] * steps[i]);
      misses[i] += (back.foot - rays[0].foot).norm() + (back.tip() - rays[0].tip()).norm();
    }
  }
  int periods = most_periods;
  while (periods > 1 && !(misses[periods - 1] <= rounding_noise * size())) --periods;
  return periods;
}

Index Parallel::waves(int axis) const {
  Index most = std::max(base_->waves[axis], thickness_.waves(axis));
  for (const ThicknessField& layer : beneath_) most = std::max(most, layer.waves(axis));
  return most / (axis == 0 ? periods_ : 1);
}

double Parallel::size() const {
  double reach = lift_ + thickness_.range().high;
  for (const ThicknessField& layer : beneath_) reach += layer.range().high;
  return base_->size + 2 * std::max(0.0, reach);
}

Matrix Parallel::lengths_of(const ThicknessField& field, const Rays& rays, const Values& u, double v) const {
  if (!rows_round_z_ || field.constant()) return field.at(u, v);
  Values angles(u.size());
  std::ranges::transform(rays, angles.begin(),
                         [](const Ray& ray) { return std::atan2(ray.foot.y(), ray.foot.x()); });
  Matrix lengths = field.at(angles, v);
  for (Index i = 0; i < u.size(); ++i) {
    lengths(i, 2) += lengths(i, 1) * rate_round_z(rays[i].foot, rays[i].foot_v);
    lengths(i, 1) *= rate_round_z(rays[i].foot, rays[i].foot_u);
  }
  return lengths;
}

RaysOfIsocurve Parallel::along(double v) const {
  // On the second sheet of a double cover, ∂u × ∂v points the other way.
  const double outward =
      base_->polar() && std::sin(v - base_->sheet.start) < 0 ? -base_->outward : base_->outward;
  return [this, v, outward, jets_at = base_->jets_along(v)](const Values& u) {
    const Matrix jets = jets_at(u);
    Rays rays;
    rays.reserve(u.size());
    for (Index i = 0; i < u.size(); ++i) rays.push_back(ray_from_jet(jets, i, outward));
    if (in_section_) std::ranges::for_each(rays, keep_to_section);
    const Matrix lengths = lengths_of(thickness_, rays, u, v);
    Matrix lifts = Matrix::Zero(u.size(), 3);
    lifts.col(0).setConstant(lift_);
    for (const ThicknessField& layer : beneath_) lifts += lengths_of(layer, rays, u, v);
    for (Index i = 0; i < u.size(); ++i) {
      Ray& ray = rays[i];
      set_length(ray, lifts, i);
      ray = {ray.tip(), ray.tip_u(), ray.tip_v(), ray.normal, ray.normal_u, ray.normal_v};
      set_length(ray, lengths, i);
    }
    return rays;
  };
}

Ray Parallel::at(double u, double v) const { return along(v)(Values::Constant(1, u))[0]; }

Values Parallel::parameters_at_angles(const RaysOfIsocurve& rays_at, const Values& angles, double v) const {
  const int winding = base_->windings[0];
  const auto angle_of = [winding](const Vector& tip) { return winding * std::atan2(tip.y(), tip.x()); };

  const Index steps = std::max<Index>(angles.size(), 16);
  const double step = period() / steps;
  const Rays table = rays_at(uniform_angles(steps) / periods_);
  const double first = angle_of(table[0].tip());
  Values passed = Values::Zero(steps + 1);
  for (Index i = 1; i < steps; ++i) passed[i] = wrapped(angle_of(table[i].tip()) - first);
  passed[steps] = period();

  std::vector<AngleSearch> targets(angles.size());
  Values u(angles.size());
  for (Index i = 0; i < u.size(); ++i) {
    const double angle = wrapped(periods_ * (winding * angles[i] - first)) / periods_;
    const Index cell = std::upper_bound(passed.begin() + 1, passed.end() - 1, angle) - passed.begin() - 1;
    targets[i] = {first + angle, {step * cell, step * (cell + 1)}};
    u[i] = step * (cell + (angle - passed[cell]) / (passed[cell + 1] - passed[cell]));
  }

  // Newton's method, kept within the brackets. Where rounding hides the angle, the brackets close.
  constexpr int most_passes = 60;
  constexpr double settled = 1e-13;
  for (int pass = 0; pass < most_passes; ++pass) {
    const Rays rays = rays_at(u);
    bool done = true;
    for (Index i = 0; i < u.size(); ++i) {
      Interval& bracket = targets[i].bracket;
      const Vector tip = rays[i].tip();
      const double miss = std::remainder(angle_of(tip) - targets[i].angle, two_pi);
      if (std::abs(miss) <= settled) continue;
      if (bracket.high - bracket.low <= settled && std::abs(miss) <= same_shape) continue;
      done = false;
      (miss < 0 ? bracket.low : bracket.high) = u[i];
      u[i] -= miss / (winding * rate_round_z(tip, rays[i].tip_u()));
      if (!(u[i] > bracket.low && u[i] < bracket.high)) u[i] = (bracket.low + bracket.high) / 2;
    }
    if (!done) continue;
    for (Index i = 0; i < u.size(); ++i)
      u[i] += period() * std::round((winding * angles[i] - targets[i].angle) / period());
    return u;
  }
  fail(
      "the ring turns back round z, or all but meets that axis, on its isocurve through {}, so it has no "
      "sector",
      base_->place(table[0].tip(), 0, v));
}

}  // namespace epicycle::detail
