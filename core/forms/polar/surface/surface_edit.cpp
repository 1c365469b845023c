#include <algorithm>
#include <cmath>

#include "forms/evaluate.hpp"
#include "forms/polar/p_spline_data.hpp"
#include "forms/polar/surface/surface_data.hpp"
#include "numeric/check.hpp"
#include "numeric/tolerances.hpp"

namespace epicycle {
namespace detail {
namespace {

PSpline p_spline_along_s(const PolarNet& net, const Values& radii, const Plane& plane = {}) {
  return (net.closed ? PSpline::from_period : PSpline::from_knots)(net.degree_s, net.knots_s, radii, plane);
}

/// Each line of the net along an angle is a p-spline, and an edit gives them all the same knots.
template <class Edit>
PolarNet with_lines_edited(const PolarNet& net, bool along_s, const Edit& edit) {
  const Matrix lines = along_s ? net.radii : Matrix(net.radii.transpose());
  PolarNet result = net;
  Matrix radii;
  for (Index k = 0; k < lines.cols(); ++k) {
    const PSpline line = edit(along_s ? p_spline_along_s(net, lines.col(k))
                                      : PSpline::from_knots(net.degree_t, net.knots_t, lines.col(k)));
    if (k == 0) {
      (along_s ? result.degree_s : result.degree_t) = line.degree();
      (along_s ? result.knots_s : result.knots_t) = line.knots();
      radii.resize(line.radii().size(), lines.cols());
    }
    radii.col(k) = line.radii();
  }
  result.radii = along_s ? radii : Matrix(radii.transpose());
  return result;
}

void require_inner_knot(const RadialAxis& axis, double x, std::string_view name) {
  require_finite(x, name);
  const auto [low, high] = axis.domain();
  if (axis.closed || (x > low && x < high)) return;
  fail("{} = {} must lie strictly inside the surface's domain [{}, {}]", name, x, low, high);
}

/// By Boehm's knot insertion. Radii that it leaves alone keep every bit.
PolarNet with_height_knot(const PolarNet& net, double t) {
  const Values& knots = net.knots_t;
  Index nearest = 0;
  if ((knots.array() - t).abs().minCoeff(&nearest) <= storage_noise * knots.cwiseAbs().maxCoeff())
    t = knots[nearest];
  const int m = net.degree_t;
  const Index count = net.radii.cols();
  const Index span = std::upper_bound(knots.begin() + m + 1, knots.begin() + count, t) - knots.begin() - 1;
  PolarNet result = net;
  result.knots_t.resize(knots.size() + 1);
  result.knots_t << knots.head(span + 1), t, knots.tail(knots.size() - span - 1);
  result.radii.resize(net.radii.rows(), count + 1);
  result.radii << net.radii.leftCols(span + 1), net.radii.rightCols(count - span);
  for (Index j = span - m + 1; j <= span; ++j) {
    const double share = (t - knots[j]) / (knots[j + m] - knots[j]);
    result.radii.col(j) = 1 / ((1 - share) / net.radii.col(j - 1).array() + share / net.radii.col(j).array());
  }
  return result;
}

PolarNet with_heights_elevated(PolarNet net, Interval domain, int factor) {
  Spline spline = segment({net.degree_t, net.knots_t, net.radii.transpose().cwiseInverse()}, domain);
  net.degree_t *= factor;
  while (spline.degree < net.degree_t) spline = raised_by_one(spline);
  net.knots_t = spline.knots;
  net.radii = spline.poles.transpose().cwiseInverse();
  return net;
}

/// How many more radii a factor takes along an axis.
Index radii_added_by(const RadialAxis& axis, int factor, std::string_view name) {
  const int most = most_polar_surface_degree / axis.degree;
  if (factor < 1 || factor > most) {
    fail("the factor along {} must be from 1 to {}, for degree {} to stay within the limit of {}, not {}",
         name, most, axis.degree, most_polar_surface_degree, factor);
  }
  return (std::ssize(axis.breaks()) - 1) * (factor - 1) * axis.degree;
}

}  // namespace
}  // namespace detail

PSpline PSplineSurface::isocurve_at_u(double s) const {
  using namespace detail;
  if (!data_->spherical()) {
    fail({Error::Kind::unsuited},
         "a cylindrical surface's line along its height is none of Epicycle's forms; hold t for a section");
  }
  require_finite(s, "s");
  if (!periodic_u()) s = moved_into(domain_u(), Values::Constant(1, s), "s", "surface")[0];
  const Plane& frame = net().frame;
  const Vector outward = polar_point({Vector::Zero(), frame.x_axis, frame.normal}, data_->s.coordinate(s), 1);
  return PSpline::from_knots(degree_v(), net().knots_t, reciprocals_at_s(*data_, s).cwiseInverse(),
                             {frame.origin, outward, cross(outward, frame.normal)});
}

PSpline PSplineSurface::isocurve_at_v(double t) const {
  using namespace detail;
  require_finite(t, "t");
  t = moved_into(domain_v(), Values::Constant(1, t), "t", "surface")[0];
  if (data_->spherical() && t != 0) {
    fail({Error::Kind::unsuited},
         "away from the equator, t = 0, a spherical surface's line of latitude is none of Epicycle's forms; "
         "hold s for a meridian");
  }
  Plane plane = net().frame;
  plane.origin += t * plane.normal;
  return p_spline_along_s(net(), reciprocals_at_t(*data_, t).tail(net().radii.rows()).cwiseInverse(), plane);
}

PSplineSurface PSplineSurface::with_knot_s(double s) const {
  detail::require_inner_knot(data_->s, s, "s");
  return from_net(
      detail::with_lines_edited(net(), true, [s](const PSpline& line) { return line.with_knot(s); }));
}

PSplineSurface PSplineSurface::with_knot_t(double t) const {
  detail::require_inner_knot(data_->t, t, "t");
  if (!data_->spherical()) return from_net(detail::with_height_knot(net(), t));
  return from_net(
      detail::with_lines_edited(net(), false, [t](const PSpline& line) { return line.with_knot(t); }));
}

PSplineSurface PSplineSurface::elevated(int factor_s, int factor_t) const {
  using namespace detail;
  const Index count_s = net().radii.rows() + radii_added_by(data_->s, factor_s, "s");
  require_polar_net_size(count_s, net().radii.cols() + radii_added_by(data_->t, factor_t, "t"));
  const auto by = [](int factor) { return [factor](const PSpline& line) { return line.elevated(factor); }; };
  const PolarNet raised = at_place("along s", [&] { return with_lines_edited(net(), true, by(factor_s)); });
  if (factor_t == 1) return from_net(raised);
  if (!data_->spherical()) return from_net(with_heights_elevated(raised, domain_v(), factor_t));
  return from_net(at_place("along t", [&] { return with_lines_edited(raised, false, by(factor_t)); }));
}

PSplineSurface PSplineSurface::with_radius(int i, int j, double radius) const {
  using namespace detail;
  PolarNet changed = net();
  require_point_index(i, changed.radii.rows(), "control point along s with the index");
  require_point_index(j, changed.radii.cols(), "control point along t with the index");
  require_positive(radius, "the radius");
  const bool high = j > 0;
  const double end = high ? domain_v().high : domain_v().low;
  const bool at_end = (changed.knots_t.segment(j + 1, degree_v()).array() == end).all();
  if (at_end && ends_in_a_point(*data_, high)) changed.radii.col(j) *= radius / changed.radii(i, j);
  changed.radii(i, j) = radius;
  return from_net(changed);
}

PSplineSurface PSplineSurface::transformed(const Eigen::Matrix3d& linear, const Vector& shift) const {
  using namespace detail;
  const Plane& frame = net().frame;
  const double factor = Vector(linear * frame.x_axis).stableNorm();
  const Vector x = linear * frame.x_axis / factor;
  const Vector y = linear * frame.y_axis() / factor;
  const Vector z = linear * frame.normal / factor;
  const Vector normal = cross(x, y);
  const double stretch = z.dot(normal);
  const bool even = std::abs(std::abs(stretch) - 1) < rounding_noise;
  if (!(std::abs(y.norm() - 1) < rounding_noise && std::abs(x.dot(y)) < rounding_noise &&
        (z - stretch * normal).norm() < rounding_noise * std::abs(stretch) &&
        (even || !data_->spherical()))) {
    fail({Error::Kind::unsuited, "matrix"},
         "a {} p-spline-surface can be scaled evenly, turned, mirrored and moved, but not sheared or "
         "stretched{}",
         polar_basis_name(net().basis), data_->spherical() ? "" : ", except along its axis");
  }
  PolarNet image = net();
  image.frame = {linear * frame.origin + shift, x, normal};
  image.radii *= factor;
  if (!data_->spherical()) image.knots_t *= factor * (even ? 1 : std::abs(stretch));
  if (stretch < 0) {
    image.knots_t = (0 - image.knots_t.reverse().array()).eval();
    image.radii.rowwise().reverseInPlace();
  }
  return from_net(image);
}

}  // namespace epicycle
