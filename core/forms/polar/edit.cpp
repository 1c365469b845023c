#include <algorithm>
#include <cmath>
#include <unordered_map>

#include "forms/evaluate.hpp"
#include "forms/polar/p_spline_data.hpp"
#include "numeric/check.hpp"
#include "numeric/tolerances.hpp"

namespace epicycle {

using namespace detail;

namespace {

/// The relative change of the radius that removing a knot may put down to rounding.
constexpr double removal_noise = same_point / 2;

/// The radii of `count` coefficients from `first`. Those that an edit left alone keep every bit.
Values edited_radii(const PSpline& original, const TrigSpline& spline, Index first, Index count) {
  std::unordered_map<double, double> known;
  for (const double radius : original.radii()) known.emplace(1 / radius, radius);
  Values radii(count);
  for (Index i = 0; i < count; ++i) {
    const double value = spline.coefficients[first + i];
    const auto found = known.find(value);
    radii[i] = found == known.end() ? 1 / value : found->second;
  }
  return radii;
}

PSpline edited_open(const PSpline& original, const TrigSpline& spline) {
  return PSpline::from_knots(spline.degree, to_values(spline.knots),
                             edited_radii(original, spline, 0, std::ssize(spline.coefficients)),
                             original.frame());
}

/// Applies `edit` at the knot t, in a closed curve at each of its copies. `knots` are the result's.
template <class Edit>
PSpline edited_at(const PSpline& curve, double t, const Values& knots, Edit edit) {
  const int n = curve.degree();
  require_polar_knots(n, knots, curve.periodic());
  if (!curve.periodic()) {
    TrigSpline spline = reciprocal_of(curve);
    edit(spline, t);
    return edited_open(curve, spline);
  }
  // With few knots, one control point depends on several periods.
  TrigSpline spline = continued(n, curve.knots(), curve.radii(), 2 * n + 2);
  const Interval range = spline.domain();
  for (int turns = -n - 2; turns <= n + 2; ++turns) {
    const double copy = t + turns * (two_pi / n);
    if (copy > range.low && copy < range.high) edit(spline, copy);
  }
  const Index first =
      std::lower_bound(spline.knots.begin(), spline.knots.end(), knots[0]) - spline.knots.begin();
  return PSpline::from_period(n, knots, edited_radii(curve, spline, first, knots.size()), curve.frame());
}

/// The knot nearest to t if it lies within `reach`, or else t; in the first period.
double snapped_to_knot(const PSpline& curve, double t, double reach) {
  require_finite(t, "t");
  const double within = in_first_period(curve, t);
  Index nearest = 0;
  const double gap = (curve.knots().array() - within).abs().minCoeff(&nearest);
  const auto [low, high] = curve.domain();
  if (curve.periodic() && high - within < std::min(gap, reach)) return low;
  return gap <= reach ? curve.knots()[nearest] : within;
}

/// A parameter that differs from a knot by rounding alone means that knot.
double without_rounding(const PSpline& curve, double t) {
  const auto [low, high] = curve.domain();
  return snapped_to_knot(curve, t, storage_noise * (std::abs(low) + std::abs(high)));
}

void require_interior(const PSpline& curve, double t) {
  const auto [low, high] = curve.domain();
  if (t <= low || t >= high)
    fail("t = {} must lie strictly inside the curve's domain [{}, {}]", t, low, high);
}

}  // namespace

PSpline PSpline::with_knot(double t) const {
  const double knot = without_rounding(*this, t);
  if (!periodic()) require_interior(*this, knot);
  std::vector<double> more(knots().begin(), knots().end());
  more.insert(std::upper_bound(more.begin(), more.end(), knot), knot);
  return edited_at(*this, knot, to_values(more), insert_knot);
}

PSpline PSpline::without_knot(double t) const {
  const double knot = snapped_to_knot(*this, t, typed_angle);
  std::vector<double> fewer(knots().begin(), knots().end());
  const auto found = std::find(fewer.begin(), fewer.end(), knot);
  if (found == fewer.end()) {
    fail("there is no knot at t = {}; the nearest is {}", t, snapped_to_knot(*this, t, infinity));
  }
  if (!periodic()) require_interior(*this, knot);
  fewer.erase(found);
  return at_place(fmt::format("the knot {} cannot be removed", knot), [&] {
    return edited_at(*this, knot, to_values(fewer), [](TrigSpline& spline, double copy) {
      const double change = remove_knot(spline, copy);
      if (change <= removal_noise) return;
      fail("that would change the curve, by up to {:.2g} of its radius", change);
    });
  });
}

std::pair<PSpline, PSpline> PSpline::split(double t) const {
  const double cut = without_rounding(*this, t);
  require_interior(*this, cut);
  const auto [low, high] = domain();
  return {edited_open(*this, trig_segment(data_->reciprocal, {low, cut})),
          edited_open(*this, trig_segment(data_->reciprocal, {cut, high}))};
}

PSpline PSpline::with_radius(int index, double radius) const {
  require_point_index(index, radii().size(), "control point");
  Values changed = radii();
  changed[index] = radius;
  return (periodic() ? from_period : from_knots)(degree(), knots(), changed, frame());
}

}  // namespace epicycle
