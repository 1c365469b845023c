#include "forms/polar/trig_spline.hpp"

#include <algorithm>
#include <cmath>

namespace epicycle::detail {
namespace {

/// The blossom's weights for the direction at right angles to (cos t, sin t).
SineBlend quarter_turn_blend(double low, double high, double t) {
  const double whole = std::sin(high - low);
  return {-std::cos(high - t) / whole, std::cos(t - low) / whole};
}

/// Fixes one more of the `free` arguments of the blossoms in `values`, which belong to `span`.
template <class Blend>
void blossom_step(const TrigSpline& spline, Index span, int free, double t, Blend blend,
                  std::vector<double>& values) {
  for (int i = 0; i < free; ++i) {
    const SineBlend weights = blend(spline.knots[span + 1 + i - free], spline.knots[span + 1 + i], t);
    values[i] = weights(values[i], values[i + 1]);
  }
}

/// Turns the first c_j of f(t + h) = Σ c_j cos^(n-j) h sin^j h into those of f'.
void differentiate_expansion(int degree, std::vector<double>& terms) {
  double before = 0;
  for (int j = 0; j < std::ssize(terms); ++j) {
    const double after = j + 1 < std::ssize(terms) ? terms[j + 1] : 0;
    before = std::exchange(terms[j], (j + 1) * after - (degree - j + 1) * before);
  }
}

void clamp_start(TrigSpline& spline, double t) {
  const int n = spline.degree;
  auto& knots = spline.knots;
  auto& values = spline.coefficients;
  for (int level = 1; level <= n; ++level) {
    for (int i = 0; i + level <= n && knots[i + level] < t; ++i) {
      values[i] = sine_blend(knots[i + level], knots[i + n + 1], t)(values[i], values[i + 1]);
    }
  }
  std::fill_n(knots.begin(), n + 1, t);
}

void clamp_end(TrigSpline& spline, double t) {
  const int n = spline.degree;
  auto& knots = spline.knots;
  auto& values = spline.coefficients;
  const Index last = std::ssize(values) - 1;
  for (int level = 1; level <= n; ++level) {
    for (Index i = last; i >= last - n + level && knots[i + n + 1 - level] > t; --i) {
      values[i] = sine_blend(knots[i], knots[i + n + 1 - level], t)(values[i - 1], values[i]);
    }
  }
  std::fill_n(knots.rbegin(), n + 1, t);
}

}  // namespace

SineBlend sine_blend(double low, double high, double t) {
  const double whole = std::sin(high - low);
  return {std::sin(high - t) / whole, std::sin(t - low) / whole};
}

std::vector<Breakpoint> breakpoints_of(const TrigSpline& spline) {
  const auto [low, high] = spline.domain();
  std::vector<Breakpoint> found;
  found.reserve(spline.coefficients.size());
  for (const double t : spline.knots) {
    if (t < low || t > high) continue;
    if (found.empty() || found.back().t < t) found.push_back({t, 0});
    ++found.back().multiplicity;
  }
  return found;
}

Index span_at(const TrigSpline& spline, double t) {
  const auto begin = spline.knots.begin();
  const auto end = begin + std::ssize(spline.coefficients);
  const auto first = begin + spline.degree + 1;
  return (t < *end ? std::upper_bound(first, end, t) : std::lower_bound(first, end, *end)) - begin - 1;
}

double greville_angle(const TrigSpline& spline, Index i) {
  const double first = spline.knots[i + 1];
  double rest = 0;
  for (int j = 2; j <= spline.degree; ++j) rest += spline.knots[i + j] - first;
  return spline.degree * first + rest;
}

Matrix derivatives_of(const TrigSpline& spline, const Values& t, int order) {
  const int n = spline.degree;
  Matrix result(t.size(), order + 1);
  std::vector<double> terms(std::min(order, n) + 1);
  std::vector<double> turned;
  std::vector<double> values;
  for (Index row = 0; row < t.size(); ++row) {
    const Index span = span_at(spline, t[row]);
    turned.assign(spline.coefficients.begin() + span - n, spline.coefficients.begin() + span + 1);
    double binomial = 1;
    for (int j = 0; j < std::ssize(terms); ++j) {
      // Differences come first, over the widest spans, so that close knots cost no digits.
      if (j > 0) blossom_step(spline, span, n - j + 1, t[row], quarter_turn_blend, turned);
      values = turned;
      for (int free = n - j; free > 0; --free) blossom_step(spline, span, free, t[row], sine_blend, values);
      terms[j] = binomial * values[0];
      binomial = binomial * (n - j) / (j + 1);
    }
    for (int k = 0; k <= order; ++k) {
      result(row, k) = terms[0];
      differentiate_expansion(n, terms);
    }
  }
  return result;
}

TrigSpline trig_segment(const TrigSpline& spline, Interval range, TrigSpline part) {
  const int n = spline.degree;
  const auto knots = spline.knots.begin();
  const Index first = span_at(spline, range.low) - n;
  const Index end = std::lower_bound(knots + first + n, spline.knots.end(), range.high) - knots;
  part.degree = n;
  part.knots.assign(knots + first, knots + end + n + 1);
  part.coefficients.assign(spline.coefficients.begin() + first, spline.coefficients.begin() + end);
  clamp_start(part, range.low);
  clamp_end(part, range.high);
  return part;
}

void insert_knot(TrigSpline& spline, double t) {
  const int n = spline.degree;
  const Index span = span_at(spline, t);
  auto& values = spline.coefficients;
  const double repeated = values[span];
  values.insert(values.begin() + span, repeated);
  for (Index i = span; i > span - n; --i) {
    values[i] = sine_blend(spline.knots[i], spline.knots[i + n], t)(values[i - 1], values[i]);
  }
  spline.knots.insert(spline.knots.begin() + span + 1, t);
}

double remove_knot(TrigSpline& spline, double t) {
  const int n = spline.degree;
  auto& knots = spline.knots;
  auto& values = spline.coefficients;
  const Index copy = span_at(spline, t);
  const Index last = std::lower_bound(knots.begin(), knots.end(), t) - knots.begin() - 1;
  knots.erase(knots.begin() + copy);
  const auto blend = [&](Index i) { return sine_blend(knots[i], knots[i + n], t); };

  // Insertion's equations are one too many. Solving inwards from both ends, each as far as it damps
  // errors, leaves over the equation with the smallest residual.
  Index spare = copy - n;
  for (; spare < last && blend(spare).high >= blend(spare + 1).low; ++spare) {
    const SineBlend weights = blend(spare);
    values[spare] = (values[spare] - weights.low * values[spare - 1]) / weights.high;
  }
  for (Index i = last; i > spare; --i) {
    const SineBlend weights = blend(i);
    values[i] = (values[i] - weights.high * values[i + 1]) / weights.low;
  }
  const double change = std::abs(blend(spare)(values[spare - 1], values[spare + 1]) / values[spare] - 1);
  values.erase(values.begin() + spare);
  return change;
}

}  // namespace epicycle::detail
