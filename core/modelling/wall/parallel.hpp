#pragma once

#include "modelling/wall/base_surface.hpp"
#include "modelling/wall/thickness_field.hpp"

namespace epicycle::detail {

/// The way from a point of a surface to its offset, with the derivatives of everything in u and in v.
struct Ray {
  Vector foot, foot_u, foot_v;
  /// Outward, and of length 1. It is the base's normal, or that of the base's section.
  Vector normal, normal_u, normal_v;
  double length = 0, length_u = 0, length_v = 0;

  Vector reach() const { return length * normal; }
  Vector reach_u() const { return length * normal_u + length_u * normal; }
  Vector reach_v() const { return length * normal_v + length_v * normal; }
  /// Of the offset at `scale` times the thickness.
  Vector tip(double scale = 1) const { return foot + scale * reach(); }
  Vector tip_u(double scale = 1) const { return foot_u + scale * reach_u(); }
  Vector tip_v(double scale = 1) const { return foot_v + scale * reach_v(); }
  /// Outward, for a scale at which it does not fold.
  Vector tip_normal(double scale) const;
  Ray turned_about_z(double angle) const;
};
using Rays = std::vector<Ray>;
using RaysOfIsocurve = std::function<Rays(const Values& u)>;

/// The true offset of a surface, which must outlive it. A constant offset keeps the normals, so the rays may
/// start from one, at the distance `lift`.
class Parallel {
 public:
  /// The thickness is in the surface's own parameters.
  Parallel(const BaseSurface& base, const Thickness& thickness, double lift = 0);
  /// The base itself, as what a machine's layers lie on. On a ring about z, their tables have rows at the
  /// angles of the base round z. With `in_section`, rays keep to their planes through z.
  static Parallel under_layers(const BaseSurface& base, bool in_section);
  /// Its rays go on from this one's tips, in the same directions.
  Parallel with_layer(const Thickness& thickness) const;

  static constexpr int most_periods = 64;

  const BaseSurface& base() const { return *base_; }
  const ThicknessField& thickness() const { return thickness_; }
  /// Whether it is the base itself.
  bool unmoved() const { return lift_ == 0 && thickness_.largest() == 0; }
  /// Whether its rays have one length, and meet both their surfaces at right angles.
  bool even() const { return thickness_.constant() && beneath_.empty() && !in_section_; }
  /// It repeats this often round z, so that all work is done on one period of u.
  int periods() const { return periods_; }
  double period() const { return two_pi / periods_; }
  /// The turn about z that takes the first period onto this one.
  double angle_of_period(int number) const { return base_->windings[0] * number * period(); }
  /// About how many waves it has in a period of u (0), or in a turn of v (1).
  Index waves(int axis) const;
  double size() const;

  RaysOfIsocurve along(double v) const;
  Ray at(double u, double v) const;
  /// The u at which the tips of the isocurve at v lie at these angles round z. The tips must go round z once
  /// with u, and never turn back.
  Values parameters_at_angles(const RaysOfIsocurve& rays_at, const Values& angles, double v) const;

 private:
  int find_periods() const;
  /// Columns for a thickness and its derivatives, at rays that still start on the base.
  Matrix lengths_of(const ThicknessField& field, const Rays& rays, const Values& u, double v) const;

  const BaseSurface* base_;
  ThicknessField thickness_;
  double lift_;
  /// The layers under the feet that vary. The others add up to the lift.
  std::vector<ThicknessField> beneath_;
  bool in_section_ = false;
  bool rows_round_z_ = false;
  int periods_ = 1;
};

Vector turned_about_z(const Vector& point, double angle);
/// The rate at which a point that moves at this velocity goes round z.
inline double rate_round_z(const Vector& point, const Vector& velocity) {
  return cross(point, velocity).z() / point.head<2>().squaredNorm();
}

}  // namespace epicycle::detail
