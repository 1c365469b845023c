#include "fit/length_table.hpp"

#include <algorithm>
#include <cmath>
#include <span>

#include "numeric/tolerances.hpp"

namespace epicycle::detail {
namespace {

/// Clenshaw's recurrence.
double chebyshev_sum(std::span<const double> coefficients, double x) {
  double next = 0;
  double after = 0;
  for (size_t k = coefficients.size() - 1; k > 0; --k) {
    after = std::exchange(next, coefficients[k] + 2 * x * next - after);
  }
  return coefficients[0] + x * next - after;
}

double parameter_in(Interval range, double x) { return range.low + (range.high - range.low) * (x + 1) / 2; }

}  // namespace

std::vector<LengthTable::Span> LengthTable::spans_over(const ScalarFunction& speed,
                                                       const std::vector<Interval>& ranges) {
  Matrix cosines(terms, terms);
  for (int k = 0; k < terms; ++k) {
    for (int j = 0; j < terms; ++j) cosines(j, k) = std::cos(pi * k * (j + 0.5) / terms);
  }
  Values t(terms * std::ssize(ranges));
  for (Index i = 0; i < t.size(); ++i) t[i] = parameter_in(ranges[i / terms], cosines(i % terms, 1));
  const Values speeds = speed(t);

  std::vector<Span> spans;
  for (const Interval& range : ranges) {
    const auto own = speeds.segment(terms * std::ssize(spans), terms);
    Span& span = spans.emplace_back(Span{range});
    for (int k = 0; k < terms; ++k) span.rate[k] = cosines.col(k).dot(own) * (range.high - range.low) / terms;
    for (int k = 1; k <= terms; ++k) {
      span.covered[k] = (span.rate[k - 1] - (k < terms ? span.rate[k + 1] : 0)) / (2 * k);
    }
    span.rate[0] /= 2;
    span.covered[0] = -chebyshev_sum(span.covered, -1);
  }
  return spans;
}

LengthTable::LengthTable(const ScalarFunction& speed, const Values& panels) {
  // Limits on the work, for a speed whose noise keeps its series from converging.
  constexpr int deepest = 40;
  constexpr size_t most_spans = 1'000'000;
  std::vector<Interval> pending;
  for (Index i = 0; i + 1 < panels.size(); ++i) pending.push_back({panels[i], panels[i + 1]});
  double estimate = 0;
  for (int depth = 0; !pending.empty(); ++depth) {
    const std::vector<Span> spans = spans_over(speed, std::exchange(pending, {}));
    if (depth == 0) {
      for (const Span& span : spans) estimate += chebyshev_sum(span.covered, 1);
    }
    for (const Span& span : spans) {
      const double tail = std::abs(span.rate[terms - 1]) + std::abs(span.rate[terms - 2]);
      if (tail > quadrature_precision * estimate && depth < deepest && spans.size() < most_spans) {
        pending.push_back({span.range.low, parameter_in(span.range, 0)});
        pending.push_back({parameter_in(span.range, 0), span.range.high});
      } else {
        spans_.push_back(span);
      }
    }
  }
  std::ranges::sort(spans_, {}, &Span::start);
  for (Span& span : spans_) span.before = std::exchange(total_, total_ + chebyshev_sum(span.covered, 1));
}

double LengthTable::length_at(double parameter) const {
  const Span& span =
      std::ranges::upper_bound(spans_.begin() + 1, spans_.end(), parameter, {}, &Span::start)[-1];
  const double x = 2 * (parameter - span.range.low) / (span.range.high - span.range.low) - 1;
  return span.before + chebyshev_sum(span.covered, x);
}

double LengthTable::parameter_at(double length) const {
  const Span& span =
      std::ranges::upper_bound(spans_.begin() + 1, spans_.end(), length, {}, &Span::before)[-1];
  // Newton's method, held in a bracket because the speed may vanish.
  Interval bracket{-1, 1};
  double x = 0;
  for (int step = 0; step < 60; ++step) {
    const double excess = span.before + chebyshev_sum(span.covered, x) - length;
    if (std::abs(excess) <= 2 * epsilon * total_) break;
    (excess > 0 ? bracket.high : bracket.low) = x;
    x -= excess / chebyshev_sum(span.rate, x);
    if (!(x > bracket.low && x < bracket.high)) x = parameter_in(bracket, 0);
  }
  return parameter_in(span.range, x);
}

}  // namespace epicycle::detail
