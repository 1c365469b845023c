#include <cmath>

#include "epicycle/limits.hpp"
#include "forms/plane.hpp"
#include "forms/polar/p_spline_data.hpp"
#include "forms/polar/surface/surface_data.hpp"
#include "numeric/check.hpp"
#include "numeric/tolerances.hpp"

namespace epicycle {
namespace detail {
namespace {

void require_height_knots(int degree, const Values& knots) {
  const Index count = knots.size();
  if (count < 2 * degree + 2)
    fail("degree {} needs at least {} knots, not {}", degree, 2 * degree + 2, count);
  if (count > limits::knots) fail("{} knots are past the limit of {}", count, limits::knots);
  require_finite(knots, "knots");
  for (Index i = 0; i < count; ++i) {
    if (std::abs(knots[i]) > limits::coordinate)
      fail("knots[{}] = {} is past the limit of {:g} mm", i, knots[i], limits::coordinate);
    if (i > 0 && knots[i] < knots[i - 1])
      fail("knots[{}] = {} is less than the knot before it; knots must not decrease", i, knots[i]);
  }
  for (const Index i : {Index{degree}, count - degree - 2}) {
    if (knots[i] == knots[i + 1])
      fail("knots[{}] and knots[{}] are equal, so an end span is empty", i, i + 1);
  }
  for (Index i = 1; i + degree + 1 < count; ++i) {
    if (knots[i] < knots[i + degree]) continue;
    fail("the knot {} may stand at most {} times, the degree, or the surface would break", knots[i], degree);
  }
}

RadialAxis checked_radial_axis(int degree, const Values& knots, Index radii, bool angular, bool closed) {
  require_polar_surface_degree(degree);
  if (const Index needed = closed ? radii : radii + degree + 1; knots.size() != needed) {
    fail("{} radii of degree {} need {} knots{}, not {}", radii, degree, needed, closed ? " when closed" : "",
         knots.size());
  }
  if (angular) {
    require_polar_knots(degree, knots, closed);
  } else {
    require_height_knots(degree, knots);
  }
  for (Index i = 1; i < knots.size(); ++i) {
    const double span = knots[i] - knots[i - 1];
    if (span > 0 && span < vanishing_length)
      fail("knots[{}] and knots[{}] are only {:g} apart; make them equal", i - 1, i, span);
  }
  return radial_axis(degree, knots, angular, closed);
}

void require_between_poles(const RadialAxis& t) {
  for (const double end : {t.domain().low, t.domain().high}) {
    if (std::abs(t.coordinate(end)) <= pi / 2 + typed_closure) continue;
    fail("the knot {} gives a latitude of {:.10g} degrees, past the pole, which at degree {} is the knot {}",
         end, t.coordinate(end) * 180 / pi, t.degree, std::copysign(pi / 2, end) / t.degree);
  }
}

/// One parameter's B-splines, with the cosine and the sine of its angle and their derivatives.
struct PolarStation : AxisWeights {
  Eigen::Matrix2Xd turn;
};

PolarStation polar_station(const RadialAxis& axis, double x, int order) {
  PolarStation station{weights_at(axis, x, order), Eigen::Matrix2Xd::Zero(2, order + 1)};
  auto& turn = station.turn;
  // A cylinder's rays are level, as those of the latitude 0 are.
  const double pace = axis.angular ? axis.degree : 0;
  turn.col(0) << std::cos(pace * station.at), std::sin(pace * station.at);
  for (int k = 1; k <= order; ++k) turn.col(k) << -pace * turn(1, k - 1), pace * turn(0, k - 1);
  return station;
}

/// Gathers homogeneous derivatives in the surface's own axes, one row at a time.
class PolarEvaluation {
 public:
  PolarEvaluation(const PSplineSurfaceData& data, Index rows, int du, int dv)
      : data_(data),
        du_(du),
        dv_(dv),
        homogeneous_(static_cast<size_t>(du + 1) * (dv + 1), Matrix(rows, 4)),
        heights_(rows) {}

  void set(Index row, const PolarStation& s, const PolarStation& t) {
    const auto block = data_.reciprocals.block(s.first, t.first, s.values.rows(), t.values.rows());
    for (int b = 0; b <= dv_; ++b) {
      along_s_ = block.lazyProduct(t.values.col(b));
      for (int a = 0; a <= du_; ++a) {
        homogeneous_[a * (dv_ + 1) + b].row(row) << s.turn(0, a) * t.turn(0, b), s.turn(1, a) * t.turn(0, b),
            a == 0 ? t.turn(1, b) : 0, s.values.col(a).dot(along_s_);
      }
    }
    heights_[row] = dv_ == 0 ? t.at : 1;
  }

  Points result() const {
    Points points = quotient_derivative(homogeneous_, du_, dv_);
    if (!data_.spherical() && du_ == 0 && dv_ < 2) points.col(2) = heights_;
    const Plane& frame = data_.net.frame;
    const Vector y_axis = frame.y_axis();
    const Vector origin = du_ + dv_ == 0 ? frame.origin : Vector::Zero();
    for (Index i = 0; i < points.rows(); ++i)
      points.row(i) =
          origin + (points(i, 0) * frame.x_axis + points(i, 1) * y_axis + points(i, 2) * frame.normal);
    return points;
  }

 private:
  const PSplineSurfaceData& data_;
  int du_;
  int dv_;
  std::vector<Matrix> homogeneous_;
  Values heights_;
  Values along_s_;
};

}  // namespace

void require_polar_surface_degree(int degree) {
  if (degree >= 1 && degree <= most_polar_surface_degree) return;
  fail("the degree of a p-spline surface must be from 1 to the limit of {}, not {}",
       most_polar_surface_degree, degree);
}

void require_polar_net_size(Index count_s, Index count_t) {
  if (count_s * count_t <= most_polar_radii) return;
  fail("{} by {} radii are past the limit of {}", count_s, count_t, most_polar_radii);
}

void require_polar_net_radii(const Matrix& radii) {
  for (Index i = 0; i < radii.rows(); ++i) {
    for (Index j = 0; j < radii.cols(); ++j) {
      if (radii(i, j) >= 1 / limits::coordinate && radii(i, j) <= limits::coordinate) continue;
      require_positive(radii(i, j), fmt::format("radii[{}][{}]", i, j));
      fail("radii[{}][{}] is {}, outside the limits of {:g} and {:g}", i, j, radii(i, j),
           1 / limits::coordinate, limits::coordinate);
    }
  }
}

Values reciprocals_at_t(const PSplineSurfaceData& data, double t) {
  const AxisWeights weights = weights_at(data.t, t, 0);
  return data.reciprocals.middleCols(weights.first, data.t.degree + 1).lazyProduct(weights.values.col(0));
}

Values reciprocals_at_s(const PSplineSurfaceData& data, double s) {
  const AxisWeights weights = weights_at(data.s, s, 0);
  const auto rows = data.reciprocals.middleRows(weights.first, data.s.degree + 1);
  return rows.transpose().lazyProduct(weights.values.col(0));
}

}  // namespace detail

std::string_view polar_basis_name(PolarBasis basis) {
  return basis == PolarBasis::spherical ? "spherical" : "cylindrical";
}

PolarBasis parse_polar_basis(std::string_view name) {
  for (const PolarBasis basis : {PolarBasis::spherical, PolarBasis::cylindrical}) {
    if (name == polar_basis_name(basis)) return basis;
  }
  detail::fail("a p-spline-surface is spherical or cylindrical, not {}", detail::in_quotes(name));
}

PSplineSurface::PSplineSurface(std::shared_ptr<const detail::PSplineSurfaceData> data)
    : data_(std::move(data)) {}

PSplineSurface PSplineSurface::from_net(const PolarNet& net) {
  using namespace detail;
  require_polar_net_size(net.radii.rows(), net.radii.cols());
  auto data = std::make_shared<PSplineSurfaceData>();
  data->net = net;
  data->net.frame = orthonormal_frame(net.frame, "centre");
  at_place("along s", [&] {
    data->s = checked_radial_axis(net.degree_s, net.knots_s, net.radii.rows(), true, net.closed);
  });
  at_place("along t", [&] {
    data->t = checked_radial_axis(net.degree_t, net.knots_t, net.radii.cols(), data->spherical(), false);
    if (data->spherical()) require_between_poles(data->t);
  });
  require_polar_net_radii(net.radii);
  data->reciprocals.resize(data->s.count(), net.radii.cols());
  for (Index k = 0; k < data->s.count(); ++k)
    data->reciprocals.row(k) = net.radii.row(data->s.radius_index(k)).cwiseInverse();
  return PSplineSurface(std::move(data));
}

const PolarNet& PSplineSurface::net() const { return data_->net; }
Interval PSplineSurface::domain_u() const { return data_->s.domain(); }
Interval PSplineSurface::domain_v() const { return data_->t.domain(); }
double PSplineSurface::extent() const { return net().radii.minCoeff(); }

Values PSplineSurface::angles() const {
  Values result(net().radii.rows());
  for (Eigen::Index i = 0; i < result.size(); ++i)
    result[i] = data_->s.greville(i + (net().closed ? net().degree_s : 0));
  return result;
}

Values PSplineSurface::levels() const {
  Values result(net().radii.cols());
  for (Eigen::Index j = 0; j < result.size(); ++j) result[j] = data_->t.greville(j);
  return result;
}

Points PSplineSurface::ray_origins() const {
  const Values heights = data_->spherical() ? Values::Zero(net().radii.cols()) : levels();
  Points result(net().radii.size(), 3);
  for (Eigen::Index k = 0; k < result.rows(); ++k)
    result.row(k) = net().frame.origin + heights[k % heights.size()] * net().frame.normal;
  return result;
}

Points PSplineSurface::ray_directions() const {
  const Values turns = angles();
  const Values latitudes = data_->spherical() ? levels() : Values::Zero(net().radii.cols());
  const Plane axes{Vector::Zero(), net().frame.x_axis, net().frame.normal};
  Points result(net().radii.size(), 3);
  for (Eigen::Index k = 0; k < result.rows(); ++k) {
    const double latitude = latitudes[k % latitudes.size()];
    result.row(k) = detail::polar_point(axes, turns[k / latitudes.size()], std::cos(latitude)) +
                    std::sin(latitude) * axes.normal;
  }
  return result;
}

Points PSplineSurface::points() const {
  const Values radii = net().radii.transpose().reshaped();
  return ray_origins() + radii.asDiagonal() * ray_directions();
}

Points PSplineSurface::values_at(const Values& u, const Values& v, int du, int dv) const {
  detail::PolarEvaluation evaluation(*data_, u.size(), du, dv);
  for (Eigen::Index i = 0; i < u.size(); ++i)
    evaluation.set(i, detail::polar_station(data_->s, u[i], du), detail::polar_station(data_->t, v[i], dv));
  return evaluation.result();
}

Points PSplineSurface::values_on_grid(const Values& u, const Values& v, int du, int dv) const {
  std::vector<detail::PolarStation> along_t;
  along_t.reserve(v.size());
  for (const double t : v) along_t.push_back(detail::polar_station(data_->t, t, dv));
  detail::PolarEvaluation evaluation(*data_, u.size() * v.size(), du, dv);
  for (Eigen::Index i = 0; i < u.size(); ++i) {
    const detail::PolarStation station = detail::polar_station(data_->s, u[i], du);
    for (Eigen::Index j = 0; j < v.size(); ++j) evaluation.set(i * v.size() + j, station, along_t[j]);
  }
  return evaluation.result();
}

}  // namespace epicycle
