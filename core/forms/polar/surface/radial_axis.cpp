#include "forms/polar/surface/radial_axis.hpp"

#include <algorithm>
#include <cmath>

#include "forms/polar/p_spline_data.hpp"

namespace epicycle::detail {
namespace {

Index radial_span_at(const Values& knots, int degree, double x) {
  const double* const first = knots.data();
  return std::upper_bound(first + degree + 1, first + knots.size() - degree - 1, x) - first - 1;
}

/// The shares of a blossom's argument at x, or else of the direction in which x grows.
SineBlend radial_blend(bool angular, Interval knots, double x, bool direction) {
  const auto [low, high] = knots;
  if (angular && !direction) return sine_blend(low, high, x);
  const double whole = angular ? std::sin(high - low) : high - low;
  if (angular) return {-std::cos(high - x) / whole, std::cos(x - low) / whole};
  return direction ? SineBlend{-1 / whole, 1 / whole} : SineBlend{(high - x) / whole, (x - low) / whole};
}

/// One step of the recurrence (1), which fixes argument `level` of the blossom on a span.
template <class Blend>
void raise_weights(const Values& knots, Index span, int level, const Blend& blend, Values& weights) {
  double carried = 0;
  for (int j = 0; j < level; ++j) {
    const SineBlend shares = blend(Interval{knots[span + j + 1 - level], knots[span + j + 1]});
    weights[j] = std::exchange(carried, shares.high * weights[j]) + shares.low * weights[j];
  }
  weights[level] = carried;
}

/// Column j holds c_j of f(x + h) = Σ c_j cos^(n-j) h sin^j h, or of Σ c_j h^j.
Matrix expansion_at(const RadialAxis& axis, Index span, double x, int last) {
  const int n = axis.degree;
  const auto step = [&](int level, bool direction, Values& weights) {
    const auto blend = [&](Interval knots) { return radial_blend(axis.angular, knots, x, direction); };
    raise_weights(axis.knots, span, level, blend, weights);
  };
  Matrix terms(n + 1, last + 1);
  Values plain = Values::Ones(n + 1);
  Values turned;
  for (int level = 0; level <= n; ++level) {
    if (level > 0) step(level, false, plain);
    if (n - level > last) continue;
    turned = plain;
    for (int rest = level + 1; rest <= n; ++rest) step(rest, true, turned);
    terms.col(n - level) = turned;
  }
  double binomial = 1;
  for (int j = 1; j <= last; ++j) {
    binomial = binomial * (n - j + 1) / j;
    terms.col(j) *= binomial;
  }
  return terms;
}

}  // namespace

Index RadialAxis::radius_index(Index k) const {
  const Index period = count() - degree;
  return closed ? (k + degree * (period - 1)) % period : k;
}

double RadialAxis::greville(Index k) const {
  const double first = knots[k + 1];
  const double rest = (knots.segment(k + 1, degree).array() - first).sum();
  return angular ? degree * first + rest : first + rest / degree;
}

std::vector<double> RadialAxis::breaks() const {
  std::vector<double> found(knots.begin() + degree, knots.end() - degree);
  found.erase(std::unique(found.begin(), found.end()), found.end());
  return found;
}

RadialAxis radial_axis(int degree, const Values& knots, bool angular, bool closed) {
  return {degree, angular, closed,
          closed ? to_values(continued(degree, knots, Values::Ones(knots.size()), 0).knots) : knots};
}

AxisWeights weights_at(const RadialAxis& axis, double x, int order) {
  const int n = axis.degree;
  if (const auto [low, high] = axis.domain(); axis.closed && !(x >= low && x < high)) {
    const double rest = std::fmod(x - low, two_pi / n);
    x = low + (rest < 0 ? rest + two_pi / n : rest);
    if (x >= high) x = low;
  }
  const Index span = radial_span_at(axis.knots, n, x);
  Matrix terms = expansion_at(axis, span, x, std::min(order, n));
  if (order == 0) return {span - n, x, std::move(terms)};
  Matrix values(n + 1, order + 1);
  Matrix next(terms.rows(), terms.cols());
  for (int k = 0; k <= order; ++k) {
    values.col(k) = terms.col(0);
    next.setZero();
    for (int j = 1; j < terms.cols(); ++j) {
      next.col(j - 1) += j * terms.col(j);
      if (axis.angular) next.col(j) -= (n - j + 1) * terms.col(j - 1);
    }
    terms.swap(next);
  }
  return {span - n, x, std::move(values)};
}

// A new coefficient is the mean of the old blossom at its knots with each left out in turn. In the Oslo
// algorithm's order of arguments, each of those is a convex combination.
Spline raised_by_one(const Spline& spline, std::optional<double> root) {
  const int m = spline.degree;
  SplineAxis axis = axis_of(spline);
  ++axis.degree;
  for (int& multiplicity : axis.multiplicities) ++multiplicity;
  Spline result{m + 1, flat_knots(axis), Matrix(axis.pole_count(), spline.poles.cols())};
  Values weights(m + 1);
  Values sum(m + 1);
  for (Index i = 0; i < result.poles.rows(); ++i) {
    const Index span = radial_span_at(spline.knots, m, result.knots[i]);
    const auto window = result.knots.segment(i + 1, m + 1);
    sum.setZero();
    for (int omitted = 0; omitted <= m; ++omitted) {
      if (omitted == 0 || window[omitted] > window[omitted - 1]) {
        weights[0] = 1;
        for (int level = 1; level <= m; ++level) {
          const double x = window[level <= omitted ? level - 1 : level];
          const auto blend = [x](Interval knots) { return radial_blend(false, knots, x, false); };
          raise_weights(spline.knots, span, level, blend, weights);
        }
      }
      sum += (root ? window[omitted] - *root : 1.0) * weights;
    }
    result.poles.row(i) = sum.transpose().lazyProduct(spline.poles.middleRows(span - m, m + 1)) / (m + 1);
  }
  return result;
}

}  // namespace epicycle::detail
