#include "modelling/parallel_stretch.hpp"

#include <algorithm>

#include "fit/spline_least_squares.hpp"
#include "numeric/check.hpp"
#include "numeric/tolerances.hpp"

namespace epicycle::detail {
namespace {

/// As a certified spline has by default.
constexpr int parallel_degree = 7;

std::vector<double> steps_within(const Segment& source, Interval range, int steps_in_a_panel) {
  std::vector<double> steps{range.low};
  const Values ends = source.panels();
  for (Index i = 1; i < ends.size(); ++i) {
    const Interval panel{std::max(ends[i - 1], range.low), std::min(ends[i], range.high)};
    for (int k = 1; k <= steps_in_a_panel && panel.low < panel.high; ++k)
      steps.push_back(std::lerp(panel.low, panel.high, static_cast<double>(k) / steps_in_a_panel));
  }
  return steps;
}

/// A parallel is one derivative less smooth than its spline, at the same knots.
SplineAxis axis_for_parallel(const NurbsCurve& spline, Interval range) {
  constexpr double sliver = 1e-4;  // of the range: a span so short would leave its poles undetermined
  std::vector<double> knots{0};
  std::vector<int> multiplicities{parallel_degree + 1};
  for (Index i = 1; i + 1 < spline.knots.size(); ++i) {
    const double share = (spline.knots[i] - range.low) / (range.high - range.low);
    if (share < sliver || share > 1 - sliver) continue;
    const int continuity = spline.degree - spline.multiplicities[i] - 1;
    knots.push_back(share);
    multiplicities.push_back(std::max(1, parallel_degree - continuity));
  }
  knots.push_back(1);
  multiplicities.push_back(parallel_degree + 1);
  return {parallel_degree, to_values(knots), multiplicities};
}

/// Chebyshev's points of a span, or the points between them.
std::vector<SplineSample> samples_of_parallel(const ParallelStretch& stretch, const SplineAxis& axis,
                                              bool between) {
  constexpr int count = 2 * parallel_degree;
  std::vector<SplineSample> samples;
  for (Index span = 1; span < axis.knots.size(); ++span) {
    for (int k = 0; k < count; ++k) {
      const double share = (1 - std::cos(pi * (k + (between ? 1 : 0.5)) / count)) / 2;
      const double t = std::lerp(axis.knots[span - 1], axis.knots[span], share);
      samples.push_back({t, stretch.at(std::lerp(stretch.range.low, stretch.range.high, t))});
    }
  }
  return samples;
}

/// Marks the spans that miss by more than is allowed, and gives the largest miss.
double mark_misses(const ParallelStretch& stretch, const Segment& spline, double allowed,
                   std::vector<bool>& missed) {
  const std::vector<SplineSample> probes = samples_of_parallel(stretch, *spline.spline(), true);
  double worst = 0;
  for (std::size_t i = 0; i < probes.size(); ++i) {
    const double miss = (spline.at(probes[i].t) - probes[i].point).norm();
    worst = std::max(worst, miss);
    if (miss > allowed) missed[i * missed.size() / probes.size()] = true;
  }
  return worst;
}

}  // namespace

std::vector<double> ParallelStretch::steps() const {
  return steps_within(source, range, source.is_line() ? 1 : source.is_arc() ? 2 : 8);
}

std::vector<ParallelStretch> forward_stretches(const Segment& source, double distance) {
  const auto forward = [&](double s) {
    const Vector velocity = source.at(s, 1);
    return std::pow(velocity.norm(), 3) + distance * cross(velocity, source.at(s, 2)).z() > 0;
  };
  std::vector<ParallelStretch> stretches;
  if (source.spline() == nullptr) {
    if (forward(0.5)) stretches.push_back({source, distance});
    return stretches;
  }

  constexpr double inset = 1e-4;  // where a spline stands still at an end, it bends ever more towards it
  std::vector<double> probes = steps_within(source, {0, 1}, 64);
  probes.front() = inset * probes[1];
  probes.back() = 1 - inset * (1 - probes[probes.size() - 2]);
  bool running = forward(probes[0]);
  double begin = 0;
  for (std::size_t i = 1; i < probes.size(); ++i) {
    if (forward(probes[i]) == running) continue;
    Interval cusp{probes[i - 1], probes[i]};
    while (cusp.high - cusp.low > shortest_span) {
      const double middle = (cusp.low + cusp.high) / 2;
      (forward(middle) == running ? cusp.low : cusp.high) = middle;
    }
    if (running && begin < cusp.low) stretches.push_back({source, distance, {begin, cusp.low}});
    begin = cusp.high;
    running = !running;
  }
  if (running) stretches.push_back({source, distance, {begin, 1}});
  return stretches;
}

Fitted<std::vector<Segment>> splines_along(const std::vector<ParallelStretch>& stretches, double tolerance,
                                           bool forward) {
  constexpr int most_halvings = 24;     // of one span; its parameters then have half their digits left
  constexpr Index most_spans = 20'000;  // bounds the work where rounding keeps every span from passing
  constexpr double seen = 0.9;          // of a miss, since its peak may fall between two samples
  const auto& [source, distance, range] = stretches.back();
  const double noise = 16 * storage_noise * (source.start().norm() + source.reach() + std::abs(distance));
  SplineAxis axis = axis_for_parallel(source.nurbs(), range);
  for (int round = 0;; ++round) {
    Fitted<std::vector<Segment>> result{};
    std::vector<bool> missed(axis.knots.size() - 1);
    for (const ParallelStretch& stretch : stretches) {
      SplineEnds ends{stretch.first(), stretch.last()};
      if (forward) ends = {ends.start, ends.end, source.heading(range.low), source.heading(range.high)};
      const auto spline = least_squares_spline(axis, samples_of_parallel(stretch, axis, false), ends);
      if (!spline) fail("the curve bends too abruptly near {}", point_text(ends.start));
      result.form.push_back(*spline);
      result.deviation = std::max(result.deviation,
                                  mark_misses(stretch, *spline, std::max(seen * tolerance, noise), missed));
    }
    if (std::ranges::count(missed, true) == 0 || round == most_halvings || axis.knots.size() > most_spans)
      return result;
    axis = with_spans_halved(axis, missed);
  }
}

Fitted<Segment> segment_along(const ParallelStretch& stretch, double tolerance) {
  if (stretch.source.spline() != nullptr) {
    const auto [splines, deviation] = splines_along({stretch}, tolerance, true);
    return {splines[0], deviation};
  }
  return {
      {stretch.first(), stretch.last(), stretch.source.angle() * (stretch.range.high - stretch.range.low)}};
}

}  // namespace epicycle::detail
