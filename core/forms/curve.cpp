#include "epicycle/curve.hpp"

#include <cmath>

#include "epicycle/limits.hpp"
#include "forms/access.hpp"
#include "forms/evaluate.hpp"
#include "forms/polyline.hpp"
#include "numeric/check.hpp"
#include "numeric/numeric.hpp"
#include "numeric/tolerances.hpp"

namespace epicycle {

using namespace detail;

namespace {

Points checked(Points values, int derivative) {
  if (derivative > 0 && !values.allFinite()) fail("derivative {} overflows a double", derivative);
  return values;
}

/// Fine enough to bracket every extreme, and to find three points far apart.
constexpr double coarse_flatness = 1e-3;

Values only(double t) { return Values::Constant(1, t); }

/// A speed up to this is rounding noise.
double standstill(const Curve& curve) { return rounding_noise * curve.sample(17, 1).cwiseAbs().maxCoeff(); }

/// The first derivatives, where all stand clear of rounding noise.
Points velocities(const Curve& curve, const Values& t) {
  Points first = curve.evaluate(t, 1);
  const double noise = standstill(curve);
  for (Index i = 0; i < t.size(); ++i) {
    if (row_of(first, i).norm() > noise) continue;
    fail("the curve stands still at t = {:.9g}, so it has no direction there", t[i]);
  }
  return first;
}

template <class Row>
Points rows_by(Index count, const Row& row) {
  Points rows(count, 3);
  for (Index i = 0; i < count; ++i) rows.row(i) = Vector(row(i)).transpose();
  return rows;
}

/// r' × r'', where the curve is nowhere straight.
Points bendings(const Curve& curve, const Values& t, const Points& first) {
  const Points second = curve.evaluate(t, 2);
  return rows_by(t.size(), [&](Index i) {
    const double speed = row_of(first, i).norm();
    Vector bending = cross(row_of(first, i), row_of(second, i));
    if (bending.norm() <= rounding_noise * speed * (speed + row_of(second, i).norm())) {
      fail("the curve is straight at t = {:.9g}, so it has no osculating plane there", t[i]);
    }
    return bending;
  });
}

Points unit_rows(const Points& rows) {
  return rows_by(rows.rows(), [&](Index i) { return row_of(rows, i).normalized().eval(); });
}

Points binormals(const Curve& curve, const Values& t, const Points& first) {
  if (curve.dimension() == 3) return unit_rows(bendings(curve, t, first));
  return rows_by(t.size(), [](Index) { return Vector(0, 0, 1); });
}

/// The curvature times the binormal.
Vector turning(const Vector& first, const Vector& second) {
  const double speed = first.norm();
  return cross(first / speed, second / speed) / speed;
}

}  // namespace

void detail::require_point_index(Index k, Index count, std::string_view what) {
  if (k < 0 || k >= count) fail("there is no {} {}; they count from 0 to {}", what, k, count - 1);
}

Values detail::equal_steps(Interval domain, int count, bool periodic) {
  return Values::LinSpaced(count + (periodic ? 1 : 0), domain.low, domain.high).head(count);
}

Values detail::moved_into(Interval domain, const ValuesView& t, std::string_view name,
                          std::string_view shape) {
  const auto [low, high] = domain;
  if (t.size() == 0) return {};
  const double first = t.minCoeff();
  const double last = t.maxCoeff();
  const double slack = domain_slack(domain);
  if (first < low - slack || last > high + slack) {
    fail("{} = {} lies outside the {}'s domain [{}, {}]", name, first < low - slack ? first : last, shape,
         low, high);
  }
  return t.cwiseMax(low).cwiseMin(high);
}

Points detail::in_domain(const Curve& curve, const ValuesView& t,
                         const std::function<Points(const ValuesView&)>& method) {
  if (t.size() == 0) return Points::Zero(0, 3);
  const auto [low, high] = curve.domain();
  // One pass serves the usual case: how far t lies outside is NaN if it is not a number.
  if (!curve.periodic() && (t - t.cwiseMax(low).cwiseMin(high)).cwiseAbs().sum() == 0) return method(t);
  require_finite(t, "t");
  return curve.periodic() ? method(t) : method(moved_into({low, high}, t, "t", "curve"));
}

Points detail::evaluate_view(const Curve& curve, const ValuesView& t, int derivative) {
  require_derivative(derivative);
  return in_domain(curve, t, [&](const ValuesView& at) {
    return checked(Access::values_at(curve, at, derivative), derivative);
  });
}

Vector Curve::evaluate(double t, int derivative) const { return row_of(evaluate(only(t), derivative), 0); }

Points Curve::evaluate(const Values& t, int derivative) const { return evaluate_view(*this, t, derivative); }

Points Curve::sample(int count, int derivative) const {
  require_derivative(derivative);
  if (count < 1 || count > limits::samples) {
    fail("the number of samples must be from 1 to the limit of {}, not {}", limits::samples, count);
  }
  return checked(values_on_grid(count, derivative), derivative);
}

Points Curve::values_on_grid(int count, int derivative) const {
  return values_at(equal_steps(domain(), count, periodic()), derivative);
}

Vector Curve::tangent(double t) const { return row_of(tangent(only(t)), 0); }
Vector Curve::normal(double t) const { return row_of(normal(only(t)), 0); }
Vector Curve::binormal(double t) const { return row_of(binormal(only(t)), 0); }
double Curve::curvature(double t) const { return curvature(only(t))[0]; }
double Curve::torsion(double t) const { return torsion(only(t))[0]; }
Vector Curve::curvature_vector(double t) const { return row_of(curvature_vector(only(t)), 0); }

Points Curve::tangent(const Values& t) const { return unit_rows(velocities(*this, t)); }

Points Curve::normal(const Values& t) const {
  const Points first = velocities(*this, t);
  const Points axes = binormals(*this, t, first);
  return rows_by(t.size(), [&](Index i) { return cross(row_of(axes, i), row_of(first, i).normalized()); });
}

Points Curve::binormal(const Values& t) const { return binormals(*this, t, velocities(*this, t)); }

Values Curve::curvature(const Values& t) const {
  const Points first = velocities(*this, t);
  const Points second = evaluate(t, 2);
  const bool has_sign = dimension() == 2;
  Values result(t.size());
  for (Index i = 0; i < t.size(); ++i) {
    const Vector turn = turning(row_of(first, i), row_of(second, i));
    result[i] = has_sign ? turn.z() : turn.norm();
  }
  return result;
}

Values Curve::torsion(const Values& t) const {
  const Points first = velocities(*this, t);
  Values result = Values::Zero(t.size());
  if (dimension() == 2) return result;
  const Points turns = bendings(*this, t, first);
  const Points third = evaluate(t, 3);
  for (Index i = 0; i < t.size(); ++i) {
    result[i] = row_of(turns, i).dot(row_of(third, i)) / row_of(turns, i).squaredNorm();
  }
  return result;
}

Points Curve::curvature_vector(const Values& t) const {
  const Points first = evaluate(t, 1);
  const Points second = evaluate(t, 2);
  const double noise = standstill(*this);
  return rows_by(t.size(), [&](Index i) -> Vector {
    const Vector velocity = row_of(first, i);
    if (velocity.norm() <= noise) return Vector::Zero();
    return cross(turning(velocity, row_of(second, i)), velocity.normalized());
  });
}

double Curve::length() const {
  return integrate([this](const Values& t) -> Values { return evaluate(t, 1).rowwise().norm(); }, panels());
}

double Curve::area() const {
  if (!closed()) fail("an open curve encloses no area");
  return vector_area(*this).norm();
}

Box Curve::bounding_box() const {
  const Polyline line = flattened(*this, coarse_flatness);
  Box box;
  for (int axis = 0; axis < dimension(); ++axis) {
    const auto extreme = [&](double sign) {
      const auto coordinate = [&](const Values& t) -> Values { return sign * evaluate(t).col(axis); };
      return sign * maximise(coordinate, line.parameters).value;
    };
    box.low[axis] = extreme(-1);
    box.high[axis] = extreme(1);
  }
  return box;
}

bool Curve::closed() const {
  if (periodic()) return true;
  const Points points = sample(33);
  return (points.row(0) - points.row(32)).norm() <=
         same_point * diagonal_of(points) + 8 * epsilon * points.row(0).norm();
}

std::optional<Plane> Curve::plane() const {
  if (dimension() == 2) return Plane{};
  Points points = flattened(*this, coarse_flatness).points;
  const Vector first = row_of(points, 0);
  points.rowwise() -= first.transpose();

  // Three points far apart fix the plane well.
  Index farthest = 0;
  const double size = points.rowwise().norm().maxCoeff(&farthest);
  const Vector along = row_of(points, farthest) / size;
  const Points across = points - (points * along) * along.transpose();
  const double allowed = same_shape * size + storage_noise * first.norm();
  const bool straight = across.rowwise().norm().maxCoeff(&farthest) <= allowed;
  Vector normal = cross(along, straight ? perpendicular(along) : row_of(across, farthest)).normalized();
  if ((points * normal).cwiseAbs().maxCoeff() > allowed) return std::nullopt;

  normal.cwiseAbs().maxCoeff(&farthest);
  if (normal[farthest] < 0) normal = -normal;
  return Plane{normal * normal.dot(first), perpendicular(normal), normal};
}

}  // namespace epicycle
