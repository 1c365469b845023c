#include "forms/contour/segment.hpp"

#include <algorithm>
#include <array>

#include "epicycle/limits.hpp"
#include "numeric/check.hpp"
#include "numeric/tolerances.hpp"

namespace epicycle::detail {
namespace {

Vector turned_by(const Vector& direction, double angle) {
  return std::cos(angle) * direction + std::sin(angle) * to_the_left(direction);
}

/// Rounding adds no fifth to a full turn.
Index quarter_turns_in(double angle) {
  return std::max<Index>(1, static_cast<Index>(std::ceil(std::abs(angle) / (pi / 2) - typed_angle)));
}

/// Rational quadratics over equal spans, given a pole at each joint and one between.
NurbsCurve conic_chain(Points poles, double weight) {
  const Index spans = poles.rows() / 2;
  NurbsCurve curve{{2, Values::LinSpaced(spans + 1, 0, 1), std::vector<int>(spans + 1, 2)},
                   std::move(poles),
                   Values::Ones(2 * spans + 1),
                   true};
  curve.multiplicities.front() = curve.multiplicities.back() = 3;
  for (Index i = 0; i < spans; ++i) curve.weights[2 * i + 1] = weight;
  return curve;
}

void require_plane_spline(const NurbsCurve& curve) {
  require_axis(curve);
  const int count = curve.pole_count();
  if (curve.poles.rows() != count) {
    fail("these knots need {} control points at degree {}, not {}", count, curve.degree, curve.poles.rows());
  }
  require_points(curve.poles, "points");
  if (!in_space(curve.poles).col(2).isZero(0)) fail("a spline's points lie in the plane, so z must be 0");
  if (curve.weights.size() == 0) return;
  require_weights(curve.weights, count);
  if (curve.weights.minCoeff() <= 0) fail("a spline's weights must be positive");
}

/// The derivative of a homogeneous spline, by differences and then de Boor's algorithm.
Vector homogeneous_at(const Spline& spline, double s, int derivative) {
  const auto& [p, knots, poles] = spline;
  if (derivative > p) return Vector::Zero();
  const double* const all = knots.data();
  const Index first = std::upper_bound(all + p + 1, all + poles.rows(), s) - all - 1 - p;
  std::array<Vector, limits::nurbs_degree + 1> local;
  for (int j = 0; j <= p; ++j) local[j] = row_of(poles, first + j);
  for (int level = 1; level <= p; ++level) {
    for (int j = p; j >= level; --j) {
      const double left = all[first + j];
      const double right = all[first + j + p + 1 - level];
      // With a share from each side, a derivative that falls to 0 at either end keeps its digits.
      local[j] = (level <= derivative ? Vector((p + 1 - level) * (local[j] - local[j - 1]))
                                      : Vector((right - s) * local[j - 1] + (s - left) * local[j])) /
                 (right - left);
    }
  }
  return local[p];
}

}  // namespace

struct Segment::Smooth {
  NurbsCurve curve;
  /// (x·w, y·w, w), about the start.
  Spline homogeneous;
  bool rational = false;
};

Segment::Segment(Vector start, Vector end, double angle)
    : start_(std::move(start)), end_(std::move(end)), angle_(angle) {}

Segment::Segment(const NurbsCurve& curve) {
  require_plane_spline(curve);
  NurbsCurve unit{curve, in_space(curve.poles), curve.weights, true};
  if (unit.weights.size() == 0) unit.weights.setOnes(unit.poles.rows());
  if (unit.periodic) {
    const Vector centre = row_of(unit.poles, 0);
    unit = curve_of(segment(unrolled(unit, to_homogeneous(unit.poles, unit.weights, centre)), unit.domain()),
                    centre);
    unit.poles.bottomRows(1) = unit.poles.topRows(1);
  }
  const auto [low, high] = unit.domain();
  unit.knots = (unit.knots.array() - low) / (high - low);
  require_axis(unit);  // knots may have merged
  start_ = row_of(unit.poles, 0);
  end_ = row_of(unit.poles, unit.poles.rows() - 1);
  Spline homogeneous{unit.degree, flat_knots(unit),
                     unit.weights.asDiagonal() * (unit.poles.rowwise() - start_.transpose())};
  homogeneous.poles.col(2) = unit.weights;
  const bool rational = unit.rational();
  smooth_ = std::make_shared<const Smooth>(Smooth{std::move(unit), std::move(homogeneous), rational});
}

const NurbsCurve* Segment::spline() const { return smooth_ ? &smooth_->curve : nullptr; }

double Segment::radius() const { return (end_ - start_).norm() / (2 * std::abs(std::sin(angle_ / 2))); }

Vector Segment::centre() const {
  // A half turn's centre is the middle of its chord, bit for bit.
  const double lean = std::abs(angle_) == pi ? 0 : 1 / std::tan(angle_ / 2);
  return (start_ + end_ + lean * to_the_left(end_ - start_)) / 2;
}

Vector Segment::on_spline(double s, int derivative) const {
  const auto plane_part = [](const Vector& row) { return Vector(row.x(), row.y(), 0); };
  if (!smooth_->rational) return plane_part(homogeneous_at(smooth_->homogeneous, s, derivative));
  // Leibniz's rule, solved for the highest derivative.
  std::vector<Vector> orders;
  std::vector<double> weights;
  for (int order = 0; order <= derivative; ++order) {
    const Vector row = homogeneous_at(smooth_->homogeneous, s, order);
    weights.push_back(row.z());
    Vector sum = plane_part(row);
    double binomial = 1;
    for (int k = 1; k <= std::min(order, smooth_->curve.degree); ++k) {
      binomial *= (order - k + 1.0) / k;
      sum -= binomial * weights[k] * orders[order - k];
    }
    orders.emplace_back(sum / weights[0]);
  }
  return orders.back();
}

Vector Segment::at(double s, int derivative) const {
  if (derivative == 0 && s == 1) return end_;
  if (smooth_) return derivative == 0 ? start_ + on_spline(s, 0) : on_spline(s, derivative);
  // From the chord, since the centre of a flat arc is far away.
  const Vector velocity = (end_ - start_) / sinc(angle_ / two_pi);
  if (derivative == 0)
    return start_ + s * sinc(s * angle_ / two_pi) * turned_by(velocity, angle_ * (s - 1) / 2);
  Vector result = turned_by(velocity, angle_ * (s - 0.5));
  for (int order = 1; order < derivative; ++order) result = angle_ * to_the_left(result);
  return result;
}

Vector Segment::heading(double s) const {
  if (!smooth_ || (s > 0 && s < 1)) return at(s, 1).normalized();
  const Points& poles = smooth_->curve.poles;
  const double still = rounding_noise * reach() + storage_noise * start_.norm();
  for (Index i = 1; i < poles.rows(); ++i) {
    const Vector leg = s <= 0 ? row_of(poles, i) - start_ : end_ - row_of(poles, poles.rows() - 1 - i);
    if (leg.norm() > still) return leg.normalized();
  }
  return Vector::Zero();
}

Values Segment::panels() const {
  return smooth_ ? smooth_->curve.knots : Values::LinSpaced(quarter_turns_in(angle_) + 1, 0, 1);
}

double Segment::reach() const {
  if (smooth_) return (smooth_->curve.poles.rowwise() - start_.transpose()).rowwise().norm().maxCoeff();
  return std::abs(angle_) > pi ? 2 * radius() : (end_ - start_).norm();
}

NurbsCurve Segment::nurbs() const {
  if (smooth_) return smooth_->curve;
  const Values joints = panels();
  Points poles(is_line() ? 2 : 2 * joints.size() - 1, 3);
  poles.row(0) = start_;
  poles.bottomRows(1) = end_.transpose();
  if (is_line()) return bezier_curve(poles);
  const double half = angle_ * joints[1] / 2;
  for (Index i = 1; i < joints.size(); ++i) {
    const Vector from = row_of(poles, 2 * i - 2);
    const Vector to = at(joints[i]);
    poles.row(2 * i - 1) = (from + to - std::tan(half) * to_the_left(to - from)) / 2;
    poles.row(2 * i) = to;
  }
  return conic_chain(std::move(poles), std::cos(half));
}

Segment Segment::part(Interval range) const {
  if (range.low == 0 && range.high == 1) return *this;
  if (!smooth_) return {at(range.low), at(range.high), angle_ * (range.high - range.low)};
  const NurbsCurve& curve = smooth_->curve;
  const Spline whole{curve.degree, smooth_->homogeneous.knots,
                     to_homogeneous(curve.poles, curve.weights, start_)};
  return Segment(curve_of(segment(whole, range), start_)).with_ends(at(range.low), at(range.high));
}

Segment Segment::reversed() const {
  if (!smooth_) return {end_, start_, is_arc() ? -angle_ : 0};
  return Segment(reversed_spline(smooth_->curve));
}

Segment Segment::with_ends(const Vector& start, const Vector& end) const {
  if (start == start_ && end == end_) return *this;
  if (!smooth_) return {start, end, angle_};
  NurbsCurve curve = smooth_->curve;
  // Poles that stand on an end go with it, or they would make a tiny hook.
  for (Index i = 0; i + 1 < curve.poles.rows() && row_of(curve.poles, i) == start_; ++i)
    curve.poles.row(i) = start;
  for (Index i = curve.poles.rows() - 1; i > 0 && row_of(curve.poles, i) == end_; --i)
    curve.poles.row(i) = end;
  return Segment(curve);
}

Segment Segment::mapped(const Eigen::Matrix3d& linear, const Vector& shift) const {
  const Vector x = linear.col(0);
  const Vector y = linear.col(1);
  const double sense = std::copysign(1.0, cross(x, y).z());
  const auto image = [&](const Vector& point) -> Vector { return point.x() * x + point.y() * y + shift; };
  if (is_line()) return {image(start_), image(end_)};
  if (is_arc() && (y - sense * to_the_left(x)).norm() <= rounding_noise * x.norm())
    return {image(start_), image(end_), sense * angle_};
  NurbsCurve curve = nurbs();
  for (Index i = 0; i < curve.poles.rows(); ++i) curve.poles.row(i) = image(row_of(curve.poles, i));
  return Segment(curve);
}

std::vector<Segment> Segment::smooth_parts() const {
  if (!smooth_) return {*this};
  const NurbsCurve& curve = smooth_->curve;
  std::vector<Segment> parts;
  Index first_knot = 0;
  Index first_pole = 0;
  Index poles = curve.degree + 1;
  for (Index k = 1; k < curve.knots.size(); ++k) {
    if (curve.multiplicities[k] < curve.degree) {
      poles += curve.multiplicities[k];
      continue;
    }
    const auto multiplicities = curve.multiplicities.begin();
    NurbsCurve part{{curve.degree,
                     curve.knots.segment(first_knot, k - first_knot + 1),
                     {multiplicities + first_knot, multiplicities + k + 1}},
                    curve.poles.middleRows(first_pole, poles),
                    curve.weights.segment(first_pole, poles)};
    part.multiplicities.front() = part.multiplicities.back() = curve.degree + 1;
    parts.push_back(curve.degree == 1 ? Segment(row_of(part.poles, 0), row_of(part.poles, 1))
                                      : Segment(part));
    first_knot = k;
    first_pole += std::exchange(poles, curve.degree + 1) - 1;
  }
  return parts;
}

NurbsCurve curve_of(const Spline& homogeneous, const Vector& centre) {
  auto [poles, weights] = from_homogeneous(homogeneous.poles, centre);
  return {axis_of(homogeneous), std::move(poles), std::move(weights), true};
}

NurbsCurve bezier_curve(const Points& poles) {
  const int count = static_cast<int>(poles.rows());
  return {{count - 1, Values{{0.0, 1.0}}, {count, count}}, in_space(poles), Values::Ones(count), true};
}

NurbsCurve elliptic_arc(const Vector& centre, const Vector& first, const Vector& second, Interval angles) {
  const Index steps = 2 * quarter_turns_in(angles.high - angles.low);
  const double half = (angles.high - angles.low) / steps;
  Points poles(steps + 1, 3);
  for (Index i = 0; i <= steps; ++i) {
    const double t = angles.low + i * half;
    poles.row(i) = centre + (std::cos(t) * first + std::sin(t) * second) / (i % 2 == 1 ? std::cos(half) : 1);
  }
  return conic_chain(std::move(poles), std::cos(half));
}

}  // namespace epicycle::detail
