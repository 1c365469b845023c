// The tools that change the shape of a closed curve.

#include <algorithm>

#include "epicycle/limits.hpp"
#include "forms/evaluate.hpp"
#include "forms/trig/curve_data.hpp"
#include "numeric/check.hpp"
#include "numeric/tolerances.hpp"

namespace epicycle {

using namespace detail;

namespace {

void require_handles(const TrigCurve& curve) {
  if (curve.basis() == Basis::fourier) {
    fail("the fourier basis has coefficients, not points to edit; change to another basis first");
  }
}

void require_handle(const TrigCurve& curve, int k) {
  require_handles(curve);
  require_point_index(k, curve.points().rows());
}

Values weights_or_ones(const TrigCurve& curve) {
  return curve.weights().size() > 0 ? curve.weights() : Values::Ones(curve.points().rows());
}

/// A curve in the same basis, on the same nodes.
TrigCurve with_handles(const TrigCurve& curve, const Points& points, const Values& weights) {
  if (curve.basis() == Basis::barycentric) {
    BarycentricState state = curve.barycentric_state();
    if (state.tangents.rows() > 0 && points.cols() == 3) state.tangents = in_space(state.tangents);
    return TrigCurve::from_barycentric(points, curve.nodes(), weights, state);
  }
  ControlNet net = Access::data(curve).net;
  net.points = points;
  net.weights = weights;
  return curve_from(std::move(net));
}

/// How far the curve moves at t for a unit move of each point.
Values influences(const TrigCurve& curve, double t) {
  const TrigCurveData& data = Access::data(curve);
  const bool barycentric = curve.basis() == Basis::barycentric;
  Values result = weights_or_ones(curve).cwiseProduct(barycentric ? weight_shares(data.terms, t)
                                                                  : basis_functions_at(data.net, t));
  for (Index i = 1; i < curve.nodes().size(); ++i) {
    if (curve.nodes()[i] == curve.nodes()[i - 1]) result[i - 1] += std::exchange(result[i], 0);
  }
  return result / result.sum();
}

/// Two series: what weight k multiplies in the denominator, and the denominator, made positive.
Matrix part_and_denominator(const TrigCurve& curve, int k) {
  const Index count = curve.points().rows();
  Matrix columns(count, 2);
  if (curve.basis() != Basis::barycentric) {
    columns.col(0) = Values::Unit(count, k);
    columns.col(1) = weights_or_ones(curve);
    columns = blended(Access::data(curve).net, columns);
    return columns(0, 1) < 0 ? Matrix(-columns) : columns;
  }
  const Series& series = series_of(curve);
  columns.col(1) = series.rational() ? synthesise(series.channel(3), count) : Matrix::Ones(count, 1);
  for (Index i = 0; i < count; ++i) {
    columns(i, 0) = columns(i, 1) * weight_shares(Access::data(curve).terms, two_pi * i / count)[k];
  }
  return analyse(columns);
}

/// The largest value of sign·part/denominator, or 0 if it is not positive beyond rounding.
/// Dinkelbach's iteration only ever maximises a polynomial, which has no peak too narrow for its grid.
double largest_share(const Matrix& columns, double sign) {
  const Values grid = Values::LinSpaced(8 * columns.rows() + 17, -0.1, two_pi + 0.1);
  const double noise = 16 * epsilon * columns.col(0).cwiseAbs().sum();
  double share = 0;
  for (int step = 0; step < 100; ++step) {
    const Matrix excess = sign * columns.col(0) - share * columns.col(1);
    const Peak peak = maximise([&](const Values& t) -> Values { return evaluate_series(excess, t); }, grid);
    const Matrix there = evaluate_series(columns, Values::Constant(1, peak.parameter));
    const double next = sign * there(0, 0) / there(0, 1);
    if (sign * there(0, 0) <= noise || next <= share * (1 + storage_noise)) break;
    share = next;
  }
  return share;
}

}  // namespace

TrigCurve TrigCurve::moved(int k, const Vector& point) const {
  require_handle(*this, k);
  Points result = point.z() == 0 ? points() : in_space(points());
  for (Index i = 0; i < result.rows(); ++i) {
    if (i == k || (nodes().size() > 0 && nodes()[i] == nodes()[k])) result.row(i) = point.head(result.cols());
  }
  return with_handles(*this, result, weights());
}

TrigCurve TrigCurve::through(double t, const Vector& target) const {
  require_handles(*this);
  require_finite(target, "target");
  const Vector step = target - evaluate(t);
  const Values influence = influences(*this, t);
  Index k = 0;
  influence.cwiseAbs().maxCoeff(&k);
  return moved(static_cast<int>(k), row_of(points(), k) + step / influence[k]);
}

Interval TrigCurve::weight_range(int k) const {
  require_handle(*this, k);
  if (points().rows() > limits::nodes) {
    fail("the range of a weight among {} points is past the limit of {}", points().rows(), limits::nodes);
  }
  // A change δ of the weight multiplies the denominator by 1 + δ·part/denominator.
  const Matrix columns = part_and_denominator(*this, k);
  const double weight = weights_or_ones(*this)[k];
  const auto end = [&](double sign) {
    const double share = largest_share(columns, sign);
    const double value = share > 0 ? weight - sign / share : -sign * infinity;
    return std::abs(value) <= rounding_noise / 10 * std::abs(weight) ? 0 : value;
  };
  return {end(1), end(-1)};
}

TrigCurve TrigCurve::with_weight(int k, double weight) const {
  require_handle(*this, k);
  require_finite(weight, "the weight");
  Values result = weights_or_ones(*this);
  const double old = std::exchange(result[k], weight);
  try {
    return with_handles(*this, points(), result);
  } catch (const Error&) {
    if (points().rows() > limits::nodes) throw;
    const auto [low, high] = weight_range(k);
    constexpr double near_end = 1e-6;  // this near an end of the range, the pole is what was refused
    const double margin = near_end * std::abs(weight - old);
    if (weight > low + margin && weight < high - margin) throw;
    fail("weight {} = {} would give the curve a pole; keep it inside the range ({:.9g}, {:.9g})", k, weight,
         low, high);
  }
}

}  // namespace epicycle
