#include "fit/adaptive.hpp"

#include <algorithm>
#include <cmath>

#include "epicycle/limits.hpp"
#include "fit/function_checks.hpp"
#include "numeric/check.hpp"
#include "numeric/fourier.hpp"
#include "numeric/tolerances.hpp"

namespace epicycle::detail {
namespace {

/// Chosen so that the last doubling just passes the limit on the degree.
constexpr Index first_grid = 400;
constexpr int doublings = 9;
static_assert((first_grid << doublings) > 2L * limits::degree);
/// Even a function that looks plain is checked this finely, for a bump between the first samples.
constexpr Index least_check_grid = 4096;

Matrix finite_samples(const PeriodicFunction& function, Index count, double shift, std::string_view what) {
  const Values t = uniform_angles(count).array() + shift;
  Matrix samples = function(t);
  if (samples.allFinite()) return samples;
  Index i = 0;
  while (samples.row(i).allFinite()) ++i;
  fail("{} is not finite at t = {:.6g}", what, t[i]);
}

/// The function on a uniform grid that starts at `shift`.
struct ShiftedGrid {
  double shift = 0;
  Matrix samples{};

  Values misses(const Matrix& coefficients) const {
    return (synthesise(phase_shifted(coefficients, shift), samples.rows()) - samples).rowwise().norm();
  }
  Peak worst(const Values& misses) const {
    Index i = 0;
    const double value = misses.maxCoeff(&i);
    return {shift + two_pi * i / samples.rows(), value};
  }
};

Matrix interleaved_rows(const Matrix& even, const Matrix& odd) {
  Matrix result(2 * even.rows(), even.cols());
  for (Index i = 0; i < even.rows(); ++i) {
    result.row(2 * i) = even.row(i);
    result.row(2 * i + 1) = odd.row(i);
  }
  return result;
}

/// The shortest head of the samples' series that meets the tolerance, or where the whole misses it.
std::variant<Resolved, Peak> checked_off_grid(const PeriodicFunction& function, const Matrix& samples,
                                              double tolerance, std::string_view what) {
  // No harmonic that the grid folds onto another has the same phase after an irrational shift.
  const Index count = std::max(least_check_grid, 2 * samples.rows());
  const double shift = (std::numbers::phi - 1) * two_pi / count;
  const ShiftedGrid on{0, samples};
  const ShiftedGrid off{shift, finite_samples(function, count, shift, what)};
  const Matrix raw = analyse(samples);
  Matrix series = without_rounding_noise(raw, samples.cwiseAbs().maxCoeff() + steepness(raw));
  const auto worst_at = [&](Index degree) {
    const Matrix head = with_degree(series, degree);
    return std::max(on.worst(on.misses(head)), off.worst(off.misses(head)),
                    [](const Peak& a, const Peak& b) { return a.value < b.value; });
  };
  // The crest of the first wave left out may fall between two samples.
  const auto suffices = [&](Index degree) {
    return worst_at(degree).value <= tolerance * std::cos(pi * (degree + 1) / count);
  };
  const Index top = std::min<Index>(degree_of(series), limits::degree);
  if (!suffices(top)) {
    series = raw;
    if (!suffices(top)) return worst_at(top);
  }
  const Index degree = least_sufficient(1, top, suffices);
  return Resolved{with_degree(series, degree), worst_at(degree).value};
}

/// Whether the last two doublings gained next to nothing, at the level of rounding.
bool on_plateau(const std::vector<double>& errors, double size) {
  const size_t n = errors.size();
  constexpr double least_gain = 1.5;  // even a corner gains 4
  return n >= 3 && errors[n - 1] < same_shape * size && errors[n - 1] > errors[n - 3] / least_gain;
}

/// Whether an error that sits in a few places, as at a corner, would outlast the remaining doublings
/// even at twice the present rate. One spread all round may be a fast wave, and vanish at a stroke.
bool too_slow(const std::vector<double>& errors, const Values& misses, double tolerance) {
  const int remaining = doublings - static_cast<int>(errors.size());
  if (remaining > 3 || (misses.array() > errors.back() / 4).count() > misses.size() / 20) return false;
  const double gain = std::max(2.0, errors[errors.size() - 3] / errors.back());
  return errors.back() > tolerance * std::pow(gain, remaining);
}

}  // namespace

PeriodicFunction at_each_parameter(std::function<Vector(double)> point_at) {
  return [point_at = std::move(point_at)](const Values& t) {
    Matrix points(t.size(), 3);
    for (Index i = 0; i < t.size(); ++i) points.row(i) = point_at(t[i]);
    return points;
  };
}

Index least_sufficient(Index low, Index high, const std::function<bool(Index)>& suffices) {
  while (low < high) {
    const Index middle = low + (high - low) / 2;
    if (suffices(middle)) {
      high = middle;
    } else {
      low = middle + 1;
    }
  }
  return high;
}

std::variant<Resolved, Shortfall> try_resolving(const PeriodicFunction& function, double tolerance,
                                                std::string_view what) {
  require_positive(tolerance, "the tolerance");
  Matrix samples = finite_samples(function, first_grid, 0, what);
  std::vector<double> errors;
  while (true) {
    const Index count = samples.rows();
    const ShiftedGrid middles{pi / count, finite_samples(function, count, pi / count, what)};
    const Values misses = middles.misses(analyse(samples));
    samples = interleaved_rows(samples, middles.samples);
    Peak worst = middles.worst(misses);
    const bool last = errors.size() + 1 == doublings;
    if (worst.value <= tolerance || last) {
      auto checked = checked_off_grid(function, samples, tolerance, what);
      if (auto* result = std::get_if<Resolved>(&checked)) return std::move(*result);
      worst = std::get<Peak>(checked);
    }
    errors.push_back(worst.value);
    const bool rounding = on_plateau(errors, samples.cwiseAbs().maxCoeff());
    if (last || rounding || too_slow(errors, misses, tolerance)) {
      return Shortfall{worst.parameter, rounded_up_for_message(2 * worst.value),
                       std::min<Index>(count, limits::degree), rounding};
    }
  }
}

void fail_short(std::string_view what, std::string_view place, double tolerance, const Shortfall& missed) {
  if (missed.rounding) {
    fail(out_of_reach("tolerance", missed.reachable),
         "rounding keeps {} from the tolerance {:.3g}; give a tolerance of {:.2g} or more", what, tolerance,
         missed.reachable);
  }
  fail(
      out_of_reach("tolerance", missed.reachable),
      "{} is not smooth enough near {} to meet the tolerance {:.3g} by degree {}; give a tolerance of {:.2g} "
      "or more",
      what, place, tolerance, missed.degree, missed.reachable);
}

Resolved resolved(const PeriodicFunction& function, double tolerance, std::string_view what) {
  auto outcome = try_resolving(function, tolerance, what);
  if (const auto* missed = std::get_if<Shortfall>(&outcome)) {
    fail_short(what, fmt::format("t = {:.4g}", missed->parameter), tolerance, *missed);
  }
  return std::get<Resolved>(std::move(outcome));
}

}  // namespace epicycle::detail
