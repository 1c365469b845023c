#pragma once

#include <memory>

#include "epicycle/surface.hpp"
#include "epicycle/trig_curve.hpp"

namespace epicycle {

namespace detail {
struct SurfaceData;
}

/// The points of a surface; point (i, j) is row i·count_v + j, with i along u. In the `fourier`
/// basis it multiplies f_i(u)·f_j(v), where f is 1, cos, sin, cos 2·, ..., and the weights are the
/// denominator's coefficients.
struct ControlNet {
  Basis basis = Basis::bezier;
  int count_u = 0;
  int count_v = 0;
  Points points{};
  Values weights{};  ///< optional, in the order of the points
  Values nodes_u{};  ///< optional, for `lagrange`
  Values nodes_v{};
};

/// A tensor-product surface of period 2π in u and in v (Róth et al. 2009, §4). An immutable value;
/// along each axis it behaves as TrigCurve does.
class CyclicSurface : public Surface {
 public:
  /// Throws Error for under three points either way, a number that is not finite, a denominator
  /// with a zero, or a surface that is only a point or a curve.
  static CyclicSurface from_net(const ControlNet& net);

  const ControlNet& net() const;
  Basis basis() const { return net().basis; }
  bool rational() const;

  int degree_u() const override { return net().count_u / 2; }
  int degree_v() const override { return net().count_v / 2; }
  bool periodic_u() const override { return true; }
  bool periodic_v() const override { return true; }
  Interval domain_u() const override;
  Interval domain_v() const override { return domain_u(); }
  double area() const override;
  double volume() const override;
  Box bounding_box() const override;
  std::optional<std::string> solid_defect() const override;

  /// The curve v ↦ surface(u, v). Throws Error where that is a single point.
  TrigCurve isocurve_at_u(double u) const;
  /// The curve u ↦ surface(u, v). Throws Error where that is a single point.
  TrigCurve isocurve_at_v(double v) const;

  /// Throws Error as TrigCurve::with_basis does.
  CyclicSurface with_basis(Basis basis) const;
  /// The same surface at degrees + (p, q) (2009, §4.1).
  CyclicSurface elevated(int p, int q) const;
  CyclicSurface transformed(const Eigen::Matrix3d& linear, const Vector& shift = Vector::Zero()) const;
  /// (u, v) ↦ surface(-u, v), and surface(u, -v). Either turns the normal round.
  CyclicSurface reversed_u() const;
  CyclicSurface reversed_v() const;
  /// (u, v) ↦ surface(u + phase_u, v + phase_v).
  CyclicSurface shifted(double phase_u, double phase_v) const;

 private:
  friend struct detail::Access;
  explicit CyclicSurface(std::shared_ptr<const detail::SurfaceData> data);
  Points values_at(const Values& u, const Values& v, int du, int dv) const override;
  Points values_on_grid(const Values& u, const Values& v, int du, int dv) const override;
  Points values_on_uniform_grid(int count_u, int count_v, int du, int dv) const override;
  Interval sheet_range(int axis) const override;
  double extent() const override;

  std::shared_ptr<const detail::SurfaceData> data_;
};

}  // namespace epicycle
