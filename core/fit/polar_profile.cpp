#include "fit/polar_profile.hpp"

#include <algorithm>
#include <cmath>

#include "epicycle/limits.hpp"
#include "fit/adaptive.hpp"
#include "numeric/check.hpp"
#include "numeric/cyclic_band.hpp"
#include "numeric/tolerances.hpp"

namespace epicycle::detail {
namespace {

double in_degrees(double angle) { return angle * 180 / pi; }

Index lobes_of(double period) {
  require_positive(period, "the period");
  const double lobes = std::round(two_pi / period);
  if (lobes >= limits::degree)
    fail("the period gives {} lobes, past the limit of {}", lobes, limits::degree - 1);
  constexpr double typed_period = 1e-4;  // a seventh of a turn can only be typed roughly
  if (std::abs(lobes * period - two_pi) > typed_period * two_pi) {
    fail("the period of {:.6g} degrees does not divide a full turn; the nearest that does is {:.9g}",
         in_degrees(period), 360 / std::max(lobes, 1.0));
  }
  return static_cast<Index>(lobes);
}

void require_polar_rows(const PolarTable& table) {
  const Index count = table.angles.size();
  if (count != table.radii.size()) fail("there are {} angles for {} radii", count, table.radii.size());
  if (count > limits::table_rows) fail("{} rows are past the limit of {}", count, limits::table_rows);
  require_finite(table.angles, "angles");
  require_finite(table.radii, "radii");
  for (Index i = 0; i < count; ++i) {
    if (std::abs(table.angles[i]) > limits::polar_angle) {
      fail("angles[{}] is past the limit of {:g} radians", i, limits::polar_angle);
    }
    if (table.radii[i] <= 0) {
      fail("the radius at {:.6g} degrees is {}, but must be positive; a table of lifts needs a base radius",
           in_degrees(table.angles[i]), table.radii[i]);
    }
    if (table.radii[i] > limits::coordinate)
      fail("radii[{}] is past the limit of {:g}", i, limits::coordinate);
  }
}

struct PhasedRow {
  double phase = 0;
  Index row = 0;
};

/// By phase, without the rows that repeat another.
std::vector<PhasedRow> distinct_polar_rows(const PolarTable& table, Index lobes) {
  std::vector<PhasedRow> rows;
  for (Index i = 0; i < table.angles.size(); ++i) rows.push_back({wrapped(table.angles[i] * lobes), i});
  std::stable_sort(rows.begin(), rows.end(), [](const auto& a, const auto& b) { return a.phase < b.phase; });

  const double same_phase = typed_angle + 2 * std::abs(table.period * lobes - two_pi);
  const auto repeats = [&](const PhasedRow& a, const PhasedRow& b) {
    if (wrapped(b.phase - a.phase) > same_phase) return false;
    const auto [i, j] = std::minmax(a.row, b.row);
    if (std::abs(table.radii[i] - table.radii[j]) <= rounding_noise * table.radii[i]) return true;
    fail(
        "the rows at {:.6g} and {:.6g} degrees are the same place in a period of {:.6g} degrees, but their "
        "radii are {} and {}; make them agree, or remove one",
        in_degrees(table.angles[i]), in_degrees(table.angles[j]), 360.0 / lobes, table.radii[i],
        table.radii[j]);
  };
  rows.erase(std::unique(rows.begin(), rows.end(), repeats), rows.end());
  if (rows.size() > 1 && repeats(rows.back(), rows.front())) rows.pop_back();
  if (rows.size() < 3) fail("a polar table needs at least 3 different angles, not {}", rows.size());
  return rows;
}

}  // namespace

PolarProfile::PolarProfile(const PolarTable& table) : lobes_(lobes_of(table.period)) {
  require_polar_rows(table);
  const std::vector<PhasedRow> rows = distinct_polar_rows(table, lobes_);
  phases_.resize(std::ssize(rows));
  radii_.resize(size());
  for (Index i = 0; i < size(); ++i) {
    phases_[i] = rows[i].phase;
    radii_[i] = table.radii[rows[i].row];
  }
  lift_ = radii_.maxCoeff() - radii_.minCoeff();
  exactness_ = rounding_noise * radii_.maxCoeff();
  slopes_ = least_bending_slopes();

  // Rows leave the radius between them in doubt by a share of the steps nearby, but not along a dwell.
  // Smaller shares ring less, and need a higher degree.
  constexpr double of_lift = 1e-4;
  constexpr double of_radius = 1e-6;
  constexpr double of_step = 0.2;
  leeway_ = Values::Constant(size(), std::max(of_lift * lift_, of_radius * radii_.maxCoeff()));
  for (Index i = 0; i < size(); ++i) {
    if (!dwells(i))
      leeway_[i] += std::max({std::abs(rise(i - 1)), std::abs(rise(i)), std::abs(rise(i + 1))}) * of_step;
    for (const double share : {0.25, 0.5, 0.75}) {
      if (drawn_at(phases_[i] + share * width(i)) > 0) continue;
      fail("a smooth radius would fall to zero between the rows at {:.6g} and {:.6g} degrees; add rows there",
           degrees_at(phases_[i]), degrees_at(phases_[cyclic(i + 1)]));
    }
  }
}

void PolarProfile::require_tolerance(double tolerance) const {
  require_positive(tolerance, "the tolerance");
  if (tolerance >= exactness_) return;
  const double reachable = rounded_up_for_message(1.01 * exactness_);
  fail(out_of_reach("tolerance", reachable),
       "the tolerance {:.3g} is finer than rounding allows; give {:.2g} or more", tolerance, reachable);
}

double PolarProfile::width(Index i) const { return wrapped(phases_[cyclic(i + 1)] - phases_[cyclic(i)]); }

/// Two equal rows may merely straddle a peak. A third, or a gap between them, makes a dwell.
bool PolarProfile::dwells(Index i) const {
  const auto level = [this](Index j) { return std::abs(rise(j)) <= exactness_; };
  constexpr double gap = 1.9;  // a row left out doubles the width, but for rounding
  return level(i) && (level(i - 1) || level(i + 1) || width(i) > gap * std::max(width(i - 1), width(i + 1)));
}

Values PolarProfile::least_bending_slopes() const {
  const auto held = [this](Index i) { return dwells(i - 1) || dwells(i); };
  CyclicBand matrix(size(), 1);
  Values right = Values::Zero(size());
  for (Index i = 0; i < size(); ++i) {
    for (const auto& [end, other] : {std::pair(i, cyclic(i + 1)), std::pair(cyclic(i + 1), i)}) {
      matrix.add(end, end, 2 / width(i));
      if (held(end)) continue;
      right[end] += 3 * rise(i) / (width(i) * width(i));
      if (!held(other)) matrix.add(end, other, 1 / width(i));
    }
  }
  matrix.factorise();  // cannot fail: the diagonal dominates
  Values slopes = matrix.solve(right);
  // Fritsch and Carlson's limit keeps the step beside a dwell from first dipping the other way.
  for (Index i = 0; i < size(); ++i) {
    if (held(i) == held(i + 1)) continue;
    const double limit = 3 * rise(i) / width(i);
    double& slope = slopes[held(i) ? cyclic(i + 1) : i];
    if (slope * limit > limit * limit) slope = limit;
  }
  return slopes;
}

Index PolarProfile::row_before(double phase) const {
  return cyclic(std::upper_bound(phases_.begin(), phases_.end(), wrapped(phase)) - phases_.begin() - 1);
}

double PolarProfile::drawn_at(double phase) const {
  const Index i = row_before(phase);
  const double x = wrapped(wrapped(phase) - phases_[i]) / width(i);
  const double bow = (1 - x) * slopes_[i] - x * slopes_[cyclic(i + 1)];
  return radii_[i] + rise(i) * x * x * (3 - 2 * x) + width(i) * x * (1 - x) * bow;
}

/// A high divided difference leaves next to nothing of a smooth law, and all of the noise.
double PolarProfile::scatter() const {
  constexpr Index order = 8;
  if (size() < 6 * order) return 0;
  std::vector<double> differences;
  for (Index first = 0; first < size(); ++first) {
    Eigen::Vector<double, order + 1> places;
    for (Index j = 0; j <= order; ++j) places[j] = wrapped(phases_[cyclic(first + j)] - phases_[first]);
    double sum = 0;
    double squares = 0;
    for (Index j = 0; j <= order; ++j) {
      double weight = 1;
      for (Index k = 0; k <= order; ++k) weight /= k == j ? 1 : places[j] - places[k];
      sum += weight * (radii_[cyclic(first + j)] - radii_[first]);
      squares += weight * weight;
    }
    if (sum != 0) differences.push_back(std::abs(sum) / std::sqrt(squares));  // a dwell shows no noise
  }
  if (differences.empty()) return 0;
  const auto median = differences.begin() + std::ssize(differences) / 2;
  std::nth_element(differences.begin(), median, differences.end());
  constexpr double medians_in_reach = 5;  // 3.4 standard deviations, or one unit of a rounded last digit
  constexpr double most_of_lift = 0.02;   // more than this is the shape itself
  return std::min(medians_in_reach * *median, most_of_lift * lift_);
}

double PolarProfile::straying(double phase, double radius, double tolerance) const {
  if (!(radius > 0)) return infinity;
  return std::abs(radius - drawn_at(phase)) - leeway_at(phase) - tolerance;
}

}  // namespace epicycle::detail
