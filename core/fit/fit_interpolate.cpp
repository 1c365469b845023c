#include <algorithm>
#include <utility>

#include "epicycle/limits.hpp"
#include "fit/fit_methods.hpp"
#include "numeric/check.hpp"
#include "numeric/cyclic_band.hpp"
#include "numeric/tolerances.hpp"

namespace epicycle::detail::point_fit {
namespace {

/// A digit below the least tolerance that may be asked for.
constexpr double passes_through = rounding_noise / 10;
/// Up to so many points, methods are tried that cost their square, or converge slowly.
constexpr Index few_points = 500;

/// Second derivatives of the periodic cubic spline.
Matrix spline_moments(const Values& t, const Matrix& values) {
  const Index n = t.size();
  CyclicBand matrix(n, 1);
  Matrix jumps = Matrix::Zero(n, 3);
  for (Index i = 0; i < n; ++i) {
    const double step = step_after(t, i);
    for (const auto& [end, other] : {std::pair(i, (i + 1) % n), std::pair((i + 1) % n, i)}) {
      matrix.add(end, end, step / 3);
      matrix.add(end, other, step / 6);
      jumps.row(end) += (row_of(values, other) - row_of(values, end)) / step;
    }
  }
  matrix.factorise();  // cannot fail: the diagonal dominates
  for (Index axis = 0; axis < 3; ++axis) jumps.col(axis) = matrix.solve(jumps.col(axis));
  return jumps;
}

Matrix spline_series(const Values& t, const Matrix& values, Index degree) {
  const Matrix moments = spline_moments(t, values);
  Matrix samples(QuickGrid(degree).size(), 3);
  for (Index j = 0, i = 0; j < samples.rows(); ++j) {
    const double at = two_pi * j / samples.rows();
    while (i + 1 < t.size() && t[i + 1] <= at) ++i;
    const Index next = (i + 1) % t.size();
    const double step = step_after(t, i);
    const double b = (at - t[i]) / step;
    const double a = 1 - b;
    samples.row(j) =
        a * row_of(values, i) + b * row_of(values, next) -
        step * step * a * b / 6 * ((1 + a) * row_of(moments, i) + (1 + b) * row_of(moments, next));
  }
  return with_degree(analyse(samples), degree);
}

Matrix misses_of(const Points& points, const Trace& trace) {
  return points - QuickGrid(degree_of(trace.series)).values(trace.series, trace.parameters);
}

/// The spline's series, corrected by splines through what it misses. Where that is slow, the degree
/// is too low for the closest points.
std::optional<Trace> spline_interpolant(const Points& points, const Values& t) {
  // The share of the miss that a correction may leave; more, where no higher degree is left to try.
  constexpr double gain = 0.5;
  constexpr double slow_gain = 0.8;
  const Index top = std::min<Index>(limits::degree, std::max<Index>(4 * t.size(), 1024));
  for (Index degree = std::min(top, std::max<Index>(t.size(), 8));; degree = std::min(2 * degree, top)) {
    Trace trace{Matrix::Zero(2 * degree + 1, 3), t};
    Matrix misses = points;
    for (double last = infinity, miss = 1;
         miss < (t.size() < few_points && degree == top ? slow_gain : gain) * last;) {
      trace.series += spline_series(t, misses, degree);
      misses = misses_of(points, trace);
      last = std::exchange(miss, misses.cwiseAbs().maxCoeff());
      if (miss <= passes_through) return trace;
    }
    if (degree == top) return std::nullopt;
  }
}

/// The interpolant of the lowest degree, unless the nodes are too uneven to compute it.
std::optional<Trace> lagrange_interpolant(const Points& points, const Values& t) {
  if (t.size() > few_points) return std::nullopt;
  try {
    const TrigCurve curve = TrigCurve::from_nodes(points, t);
    Trace trace{analyse(curve.sample(2 * curve.degree() + 1)), t};
    if (misses_of(points, trace).cwiseAbs().maxCoeff() > 10 * passes_through) return std::nullopt;
    return trace;
  } catch (const Error&) {
    return std::nullopt;
  }
}

/// Without the top harmonics that together stay under `noise`.
Matrix without_tail(const Matrix& series, double noise) {
  Index degree = degree_of(series);
  for (double dropped = 0; degree > 1; --degree) {
    dropped += series.middleRows(2 * degree - 1, 2).norm();
    if (dropped > noise) break;
  }
  return with_degree(series, degree);
}

/// Length times ∫κ² ds, which no change of scale alters. It is taken from the turns of a fine
/// polygon, so that a cusp between two samples counts.
double bending(const Matrix& series) {
  const Matrix samples = synthesise(series, 2 * QuickGrid(degree_of(series)).size());
  const Index n = samples.rows();
  double length = 0;
  double energy = 0;
  for (Index i = 0; i < n; ++i) {
    const Vector before = row_of(samples, i) - row_of(samples, (i + n - 1) % n);
    const Vector after = row_of(samples, (i + 1) % n) - row_of(samples, i);
    length += after.norm();
    energy += 2 * (after.normalized() - before.normalized()).squaredNorm() / (before.norm() + after.norm());
  }
  return length * energy;
}

struct Candidate {
  Trace trace;
  Swing swing;
  double bending = 0;
};

/// The least bent of those that keep near the polygon. An earlier one, of lower degree, wins a near tie.
Trace fairest(const std::vector<Candidate>& candidates) {
  double nearest = infinity;
  for (const Candidate& each : candidates) nearest = std::min(nearest, each.swing.distance);
  constexpr double quarter_circle = 0.21;  // its sagitta over its chord
  constexpr double much_farther = 2.5;     // a choice: more lets smoother curves stray further
  constexpr double near_tie = 0.95;
  size_t best = 0;
  double least = infinity;
  for (size_t i = 0; i < candidates.size(); ++i) {
    const Swing& swing = candidates[i].swing;
    if (swing.distance > much_farther * nearest && (swing.relative > quarter_circle || swing.excess > 0))
      continue;
    if (candidates[i].bending < near_tie * least) {
      best = i;
      least = candidates[i].bending;
    }
  }
  return candidates[best].trace;
}

}  // namespace

Outcome interpolant(const Outline& outline) {
  const Points& points = outline.points();
  const Trace even{without_tail(analyse(points), passes_through), outline.parameters(0)};
  if (degree_of(even.series) > limits::degree) {
    fail("a curve through {} points would pass the limit of degree {}; give a tolerance or a degree",
         outline.count(), limits::degree);
  }
  std::vector<Candidate> candidates;
  Index crossing = 0;
  const auto consider = [&](const std::optional<Trace>& trace) {
    if (!trace) return;
    if (const auto place = outline.false_crossing(trace->series)) {
      crossing = *place;
      return;
    }
    const Swing swing = outline.swing(Tabulated(trace->series), trace->parameters);
    candidates.push_back({*trace, swing, bending(trace->series)});
  };
  consider(even);
  // Harmonics to spare show that these are even samples of a series.
  if (!candidates.empty() && 2 * degree_of(even.series) + 2 < outline.count()) return even;
  for (const double power : {1.0, 0.5}) consider(lagrange_interpolant(points, outline.parameters(power)));
  for (const double power : {1.0, 0.5}) consider(spline_interpolant(points, outline.parameters(power)));
  const auto keeps_near = [](const Candidate& each) { return each.swing.relative < 0.5; };
  for (const double power : {0.25, 0.0}) {
    if (std::ranges::none_of(candidates, keeps_near))
      consider(spline_interpolant(points, outline.parameters(power)));
  }
  if (candidates.empty()) return crossing;
  return fairest(candidates);
}

}  // namespace epicycle::detail::point_fit
