#include "fit/fit_polar.hpp"

#include <algorithm>
#include <cmath>

#include "epicycle/limits.hpp"
#include "fit/adaptive.hpp"
#include "numeric/check.hpp"
#include "numeric/fft.hpp"
#include "numeric/gridding.hpp"
#include "numeric/tolerances.hpp"

namespace epicycle {

using namespace detail;

namespace {

/// Radii as a series in the phase, at one degree.
class RadiusFit {
 public:
  RadiusFit(const PolarProfile& profile, Index degree)
      : profile_(&profile),
        fine_(degree),
        grid_(uniform_angles(Fft::fast_size(std::max<Index>(2048, 16 * degree)))),
        series_(
            with_degree(analyse(grid_.unaryExpr([&](double at) { return profile.drawn_at(at); })), degree)) {
    stencils_.reserve(profile.size());
    for (const double phase : profile.phases()) stencils_.push_back(fine_.stencil(phase));
  }

  RadiusFit(const PolarProfile& profile, const Values& series, Index degree) : RadiusFit(profile, degree) {
    series_ = with_degree(series, degree);
  }

  const Values& series() const { return series_; }

  /// Conjugate gradients towards least squares. Where the rows leave the series free, as in a gap, they
  /// change it least, and so it stays as drawn. `patience` is the count of steps without progress.
  void pull_to_rows(int patience) {
    Values residual = profile_->radii() - at_rows(series_);
    Values direction = from_rows(residual);
    double gradient = direction.squaredNorm();
    double mark = residual.norm();
    constexpr double progress = 0.7;  // the share of the residual that `patience` steps may leave
    constexpr int most_checks = 20;
    constexpr double level = rounding_noise / 10;  // a gradient this small, for its residual, is noise
    for (int step = 1; step <= most_checks * patience; ++step) {
      if (gradient <= level * level * residual.size() * residual.squaredNorm()) break;
      if (residual.cwiseAbs().maxCoeff() <= profile_->exactness() / 1000) break;
      const Values change = at_rows(direction);
      const double length = gradient / change.squaredNorm();
      series_ += length * direction;
      residual -= length * change;
      const Values steepest = from_rows(residual);
      direction = steepest + steepest.squaredNorm() / gradient * direction;
      gradient = steepest.squaredNorm();
      if (step % patience != 0) continue;
      if (residual.norm() > progress * mark) break;
      mark = residual.norm();
    }
  }

  Peak worst_row() const {
    Index row = 0;
    const double miss = (at_rows(series_) - profile_->radii()).cwiseAbs().maxCoeff(&row);
    return {profile_->phases()[row], miss};
  }

  Peak lowest() const {
    Index i = 0;
    const double radius = synthesise(series_, grid_.size()).col(0).minCoeff(&i);
    return {grid_[i], radius};
  }

  double hardest_braking() const { return -synthesise(differentiated(series_, 2), grid_.size()).minCoeff(); }

  /// Whether it is near every row, and neither rings nor swings between them.
  bool meets(double tolerance) const {
    const double miss = worst_row().value;
    if (miss > tolerance) return false;
    // A series that passes through far more rows than it has terms knows better than the drawing.
    const bool law_found = miss <= profile_->exactness() && 2 * series_.size() <= profile_->size();
    const double allowed = law_found ? std::max(tolerance, profile_->lift() / 4) : tolerance;
    const Values radii = synthesise(series_, grid_.size());
    for (Index i = 0; i < grid_.size(); ++i) {
      if (profile_->straying(grid_[i], radii[i], allowed) > 0) return false;
    }
    return true;
  }

 private:
  Values at_rows(const Values& series) const {
    const auto stencil_of = [this](Index i) -> auto& { return stencils_[i]; };
    return fine_.values(series, profile_->size(), stencil_of);
  }

  /// The transpose of `at_rows`.
  Values from_rows(const Values& values) const {
    const auto stencil_of = [this](Index i) -> auto& { return stencils_[i]; };
    Values result = fine_.impulses(values, series_.size() / 2, stencil_of) / 2;
    result[0] *= 2;
    return result;
  }

  const PolarProfile* profile_;
  ExactGrid fine_;
  std::vector<ExactGrid::Stencil> stencils_;  ///< of the rows, which every iteration needs
  Values grid_;
  Values series_;
};

RadiusFit least_squares_radius(const PolarProfile& profile, int curve_degree) {
  if (curve_degree < 1 || curve_degree > limits::degree) {
    fail("the degree must be from 1 to the limit of {}, not {}", limits::degree, curve_degree);
  }
  const Index degree = (curve_degree - 1) / profile.lobes();
  if (degree > profile.size() / 2) {
    fail("{} rows determine a curve of degree {} at most, not {}; lower the degree, or interpolate",
         profile.size(), profile.size() / 2 * profile.lobes() + 1, curve_degree);
  }
  RadiusFit fit(profile, degree);
  constexpr int patience = 200;  // there is only one fit to make
  fit.pull_to_rows(patience);
  if (const Peak lowest = fit.lowest(); lowest.value <= 0) {
    fail(
        "at degree {} the radius falls to {:.3g} at {:.4g} degrees; add rows there, or give a tolerance "
        "instead",
        curve_degree, lowest.value, profile.degrees_at(lowest.parameter));
  }
  return fit;
}

/// The search takes small steps while the rows can tell degrees apart.
Index next_degree(const PolarProfile& profile, Index degree) {
  return degree + 1 + degree / (degree < profile.size() ? 4 : 1);
}

/// One that `radius_within` meets, since a degree on its way has been seen to.
double reachable_tolerance(const PolarProfile& profile, double refused, Index highest) {
  constexpr Index quick_degree = 4096;  // the trials up to this cost little beside the search that failed
  double least = infinity;
  for (Index degree = 0; degree <= std::min(highest, quick_degree); degree = next_degree(profile, degree)) {
    const RadiusFit drawn(profile, degree);
    double tolerance = rounded_up_for_message(std::max(refused, drawn.worst_row().value));
    while (tolerance < least && !drawn.meets(tolerance)) tolerance = rounded_up_for_message(2 * tolerance);
    least = std::min(least, tolerance);
  }
  return least;
}

RadiusFit radius_within(const PolarProfile& profile, double tolerance) {
  std::optional<RadiusFit> best;
  const auto suffices = [&](Index degree) {
    const RadiusFit drawn(profile, degree);
    RadiusFit pulled = drawn;
    constexpr int patience = 15;  // a higher degree is the quicker remedy
    pulled.pull_to_rows(patience);
    for (const RadiusFit* fit : {&std::as_const(pulled), &drawn}) {
      if (!fit->meets(tolerance)) continue;
      best = *fit;
      return true;
    }
    return false;
  };
  const Index highest = (limits::degree - 1) / profile.lobes();
  Index low = 0;
  Index high = 0;
  while (!suffices(high)) {
    if (high == highest) {
      const Peak worst = RadiusFit(profile, highest).worst_row();
      const double reachable = reachable_tolerance(profile, tolerance, highest);
      fail(out_of_reach("tolerance", reachable),
           "the radius changes too abruptly near {:.6g} degrees for any degree up to the limit of {}; remove "
           "rows that nearly coincide, or give a tolerance of {:.2g} or more",
           profile.degrees_at(worst.parameter), limits::degree, reachable);
    }
    low = high + 1;
    high = std::min(highest, next_degree(profile, high));
  }
  least_sufficient(low, high, suffices);
  return best.value();
}

/// The series of r·cos θ and r·sin θ, from that of r in lobes·θ.
Matrix cartesian_series(const Values& radius, Index lobes, Index degree) {
  Matrix result = Matrix::Zero(2 * degree + 1, 2);
  // Adds (a + ib)·exp(ikθ) to x + iy.
  const auto add_wave = [&](Index k, double a, double b) {
    result(std::max<Index>(2 * std::abs(k) - 1, 0), 0) += a;
    result(std::max<Index>(2 * std::abs(k) - 1, 0), 1) += b;
    if (k == 0) return;
    result(2 * std::abs(k), 0) -= k > 0 ? b : -b;
    result(2 * std::abs(k), 1) += k > 0 ? a : -a;
  };
  add_wave(1, radius[0], 0);
  for (Index k = 1; 2 * k < radius.size(); ++k) {
    add_wave(1 + k * lobes, radius[2 * k - 1] / 2, -radius[2 * k] / 2);
    add_wave(1 - k * lobes, radius[2 * k - 1] / 2, radius[2 * k] / 2);
  }
  return result;
}

Fitted<TrigCurve> polar_curve(const PolarProfile& profile, const RadiusFit& fit, std::optional<int> degree) {
  const Index least = fit.series().size() / 2 * profile.lobes() + 1;
  return {TrigCurve::from_polygon(cartesian_series(fit.series(), profile.lobes(), degree ? *degree : least),
                                  Basis::fourier),
          fit.worst_row().value};
}

}  // namespace

std::optional<Fitted<TrigCurve>> detail::faired_polar(const PolarTable& table, double tolerance) {
  const PolarProfile profile(table);
  constexpr double share_of_spline = 0.97;  // the rest is for cutting its series short
  const std::optional<Values> series = taut_radius(profile, share_of_spline * tolerance);
  if (!series) return std::nullopt;
  const Index top = std::min<Index>(series->size() / 2, (limits::degree - 1) / profile.lobes());
  const RadiusFit whole(profile, *series, top);
  if (!whole.meets(tolerance)) return std::nullopt;
  constexpr double ringing = 1.002;  // what cutting it short may add
  const double hardest = ringing * whole.hardest_braking();
  const Index degree = least_sufficient(0, top, [&](Index trial) {
    const RadiusFit fit(profile, *series, trial);
    return fit.meets(tolerance) && fit.hardest_braking() <= hardest;
  });
  return polar_curve(profile, RadiusFit(profile, *series, degree), std::nullopt);
}

Fitted<TrigCurve> fit_polar(const PolarTable& table, const FitOptions& options) {
  if (options.degree && options.tolerance) fail("give a degree or a tolerance, not both");
  const PolarProfile profile(table);
  const double tolerance = options.tolerance.value_or(profile.exactness());
  profile.require_tolerance(tolerance);
  const RadiusFit fit =
      options.degree ? least_squares_radius(profile, *options.degree) : radius_within(profile, tolerance);
  return polar_curve(profile, fit, options.degree);
}

}  // namespace epicycle
