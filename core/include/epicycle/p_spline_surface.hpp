#pragma once

#include <memory>
#include <optional>
#include <string_view>

#include "epicycle/fit.hpp"
#include "epicycle/p_spline.hpp"
#include "epicycle/surface.hpp"

namespace epicycle {

namespace detail {
struct PSplineSurfaceData;
}

/// What a radius is measured from: the centre, or the axis.
enum class PolarBasis { spherical, cylindrical };

/// "spherical" or "cylindrical".
std::string_view polar_basis_name(PolarBasis basis);
/// Throws Error for any other name.
PolarBasis parse_polar_basis(std::string_view name);

/// The knots and radii of a p-spline surface. Along s they are those of a PSpline, open or closed.
/// Along t they are those of an open one, whose angle is the latitude; or, if cylindrical, the knots of
/// ordinary B-splines, which are heights.
struct PolarNet {
  PolarBasis basis = PolarBasis::spherical;
  int degree_s = 2;
  int degree_t = 2;
  Values knots_s{};
  Values knots_t{};
  Eigen::MatrixXd radii{};  ///< (i, j), with i along s
  bool closed = false;      ///< along s
  /// The origin is the centre, the x axis is the angle 0, and the normal is the axis.
  Plane frame{};
};

/// A surface whose radius is r = 1/Σ M_i(s)·B_j(t)/radii(i, j), at the polar angle degree_s·s.
/// If spherical, B are trigonometric B-splines as M are, and the latitude is degree_t·t. If cylindrical,
/// B are ordinary B-splines, and the height is t. As a Surface it has u = s and v = t, and its normal
/// points outward. It bounds a solid if it is closed along s, and either is cylindrical, when two
/// planes cap it, or ends in a single point at each pole. Its area is without the caps.
class PSplineSurface final : public Surface {
 public:
  /// Throws Error as PSpline does along either direction, for a latitude past a pole, and past the
  /// limits of degree 60 and 250,000 radii.
  static PSplineSurface from_net(const PolarNet& net);

  const PolarNet& net() const;

  int degree_u() const override { return net().degree_s; }
  int degree_v() const override { return net().degree_t; }
  bool periodic_u() const override { return net().closed; }
  bool periodic_v() const override { return false; }
  Interval domain_u() const override;
  Interval domain_v() const override;
  double area() const override;
  double volume() const override;
  Box bounding_box() const override;
  std::optional<std::string> solid_defect() const override;

  /// The polar angle of the control points (i, ·): their Greville direction.
  Values angles() const;
  /// The latitude, or the height, of the control points (·, j).
  Values levels() const;
  /// Control point (i, j) is row i·radii.cols() + j of each of these three. It lies radii(i, j) along
  /// the unit direction of its ray, whose origin is the centre, or a point of the axis.
  Points points() const;
  Points ray_origins() const;
  Points ray_directions() const;

  /// The meridian t ↦ surface(s, t) of a spherical surface. Throws Error for a cylindrical one.
  PSpline isocurve_at_u(double s) const;
  /// The section s ↦ surface(s, t) of a cylindrical surface, or a spherical one's equator. Throws Error
  /// at any other latitude, where the curve is not plane.
  PSpline isocurve_at_v(double t) const;

  /// The same surface with one more knot, which must lie strictly inside a domain that is not closed.
  PSplineSurface with_knot_s(double s) const;
  PSplineSurface with_knot_t(double t) const;
  /// The same surface, as smooth, with each degree multiplied by its factor. A parameter that stands for
  /// an angle is divided by it. Throws Error as PSpline::elevated does.
  PSplineSurface elevated(int factor_s, int factor_t) const;
  /// Moves one control point along its ray; indices count from 0. Those of a pole that is a single point
  /// move together, so that it stays one.
  PSplineSurface with_radius(int i, int j, double radius) const;
  /// Throws Error unless the map scales evenly, turns or mirrors; a cylindrical surface may also be
  /// stretched along its axis. Heights scale with it, and a mirror turns t into -t.
  PSplineSurface transformed(const Eigen::Matrix3d& linear, const Vector& shift = Vector::Zero()) const;

 private:
  friend struct detail::Access;
  explicit PSplineSurface(std::shared_ptr<const detail::PSplineSurfaceData> data);
  Points values_at(const Values& u, const Values& v, int du, int dv) const override;
  Points values_on_grid(const Values& u, const Values& v, int du, int dv) const override;
  double extent() const override;

  std::shared_ptr<const detail::PSplineSurfaceData> data_;
};

/// Radii at every polar angle and every level, which is a latitude or a height. Both rise.
struct RadiusGrid {
  PolarBasis basis = PolarBasis::spherical;
  Values angles{};  ///< less than a full turn from the first to the last
  Values levels{};
  Eigen::MatrixXd radii{};  ///< one row for each angle
  /// Whether the surface goes on from the last angle round to the first.
  bool closed = true;
};

/// A surface through every radius, or with few knots within the tolerance of every radius. A degree is
/// lowered where an open direction has too few rows for it. Only an even degree holds a circle, and so
/// a pole that is a single point. Throws Error if the radii at a pole differ by more than the tolerance.
Fitted<PSplineSurface> fit_p_spline_surface(const RadiusGrid& grid, int degree_s = 4, int degree_t = 4,
                                            std::optional<double> tolerance = {});

}  // namespace epicycle
