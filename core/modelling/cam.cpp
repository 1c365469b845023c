#include "modelling/cam.hpp"

#include <algorithm>

#include "epicycle/limits.hpp"
#include "fit/fit_polar.hpp"
#include "modelling/cam_motion.hpp"
#include "numeric/check.hpp"
#include "numeric/tolerances.hpp"

namespace epicycle::detail {
namespace {

/// Of the tolerance, for a roller's cam as an offset. A series gains digits cheaply.
constexpr double share_of_roller_offset = 0.005;

/// Of the cam's radius: a nose this sharp is a corner, which no follower can ride.
constexpr double sharpest_usable_nose = 1e-4;

struct CamAttempt {
  TrigCurve motion;
  std::optional<double> tolerance;
  /// Empty if it is undercut.
  std::optional<FittedCam> cam{};
};

PolarTable grown_by(PolarTable table, double growth) {
  table.radii.array() += growth;
  return table;
}

void require_follower(const Follower& follower) {
  if (follower.kind != Follower::Kind::roller) return;
  if (follower.radius > 0 && follower.radius <= limits::coordinate) return;
  fail({Error::Kind::usage, "follower"}, "a roller's radius must be positive and at most {:g} mm, not {:g}",
       limits::coordinate, follower.radius);
}

void require_room_for_offset(double tolerance, double pitch_radius) {
  require_positive(tolerance, "the tolerance");
  if (tolerance >= half_precision * pitch_radius) return;
  const double least = rounded_up_for_message(1.01 * half_precision * pitch_radius);
  fail(out_of_reach("tolerance", least),
       "the tolerance {:.3g} is finer than rounding allows under a roller; give {:.2g} or more", tolerance,
       least);
}

/// The lowest degree spends the tolerance on ripples, and the curvature magnifies those and the rows'
/// rounding by the square of the degree. So a faired fit takes its place where that is clearly blunter.
Fitted<TrigCurve> fitted_motion(const PolarTable& table, const Follower& follower,
                                const FitOptions& options) {
  const PolarTable centres = grown_by(table, follower.radius);
  Fitted<TrigCurve> plain = fit_polar(centres, options);
  if (!options.tolerance || follower.kind == Follower::Kind::knife) return plain;
  const std::optional<Fitted<TrigCurve>> faired = faired_polar(centres, *options.tolerance);
  constexpr double clearly = 1.1;
  const double nose = sharpest_nose(plain.form, follower).value;
  return faired && sharpest_nose(faired->form, follower).value > std::max(nose, clearly * nose) ? *faired
                                                                                                : plain;
}

/// Empty if the roller cannot pass through the neck of a lobe.
std::optional<FittedCam> under_roller(FittedCam pitch, double radius, std::optional<double> tolerance) {
  // An error across the outline moves the follower by this much more.
  const double leverage = 1 / std::cos(pitch.report.pressure_angle);
  const double share = share_of_roller_offset / leverage;
  // Any coarser, and the outline would not have the curvature that is reported.
  const double usual = half_precision * pitch.form.bounding_box().diagonal();
  try {
    const Fitted<TrigCurve> cam = with_tolerance_share(share, "", [&] {
      return offset(pitch.form, -radius, tolerance ? std::min(share * *tolerance, usual) : usual);
    });
    return FittedCam{cam.form, pitch.deviation + leverage * cam.deviation, pitch.report};
  } catch (const Error& error) {
    if (error.fault().parameter != "distance") throw;
    return std::nullopt;
  }
}

CamAttempt attempt_cam(const PolarTable& table, const Follower& follower, const FitOptions& options) {
  const bool roller = follower.kind == Follower::Kind::roller;
  if (roller && options.tolerance)
    require_room_for_offset(*options.tolerance, table.radii.maxCoeff() + follower.radius);
  const double share = roller ? 1 - share_of_roller_offset : 1;
  FitOptions own = options;
  if (own.tolerance) *own.tolerance *= share;
  const Fitted<TrigCurve> motion =
      with_tolerance_share(share, "", [&] { return fitted_motion(table, follower, own); });
  FittedCam cam{motion.form, motion.deviation, cam_figures(motion.form, follower)};
  if (follower.kind == Follower::Kind::knife) return {motion.form, options.tolerance, cam};
  if (cam.report.least_radius <= sharpest_usable_nose * table.radii.maxCoeff())
    return {motion.form, options.tolerance};
  if (roller) return {motion.form, options.tolerance, under_roller(cam, follower.radius, options.tolerance)};
  cam.form = flat_envelope(motion.form);
  return {motion.form, options.tolerance, cam};
}

/// Empty if the failed attempt's tolerance already covered the rows' scatter.
std::optional<CamAttempt> attempt_above_scatter(const PolarTable& table, const Follower& follower,
                                                const CamAttempt& failed) {
  const PolarProfile profile(table);
  const double scatter = rounded_up_for_message(profile.scatter());
  if (scatter <= failed.tolerance.value_or(profile.exactness())) return std::nullopt;
  return attempt_cam(table, follower, {.tolerance = scatter});
}

CamAttempt attempt_as_requested(const PolarTable& table, const CamRequest& request) {
  if (request.share_of_size == 0) return attempt_cam(table, request.follower, request.fit);
  const CamAttempt usual =
      attempt_cam(table, request.follower, {.tolerance = request.share_of_size * 2 * table.radii.maxCoeff()});
  return usual.cam ? usual : attempt_above_scatter(table, request.follower, usual).value_or(usual);
}

/// What must be added to every radius for this very motion to have a usable nose.
double growth_for_nose(const TrigCurve& motion, const Follower& follower, double radius) {
  const auto enough = [&](double growth) {
    return sharpest_nose(motion, follower, growth).value > sharpest_usable_nose * (radius + growth);
  };
  Interval growth{0, radius};
  while (!enough(growth.high) && growth.high < limits::coordinate) growth = {growth.high, 2 * growth.high};
  constexpr int halvings = 12;
  for (int i = 0; i < halvings; ++i) {
    const double middle = (growth.low + growth.high) / 2;
    (enough(middle) ? growth.high : growth.low) = middle;
  }
  return growth.high;
}

/// To two digits, or to the millimetre if that is finer; the double is the one that those digits read as.
double rounded_up_base(double base) {
  if (base >= 10 || base <= 0) return std::ceil(base);
  const double scale = std::pow(10.0, 1 - std::floor(std::log10(base)));
  return std::ceil(base * scale) / scale;
}

/// The fit changes with the size, so each offer is tried.
double least_working_base(const PolarTable& table, const CamRequest& request, const TrigCurve& motion) {
  const double given = request.base.value_or(0);
  double base = given + growth_for_nose(motion, request.follower, table.radii.maxCoeff());
  for (double step = (base - given + table.radii.minCoeff()) / 500;; step *= 2) {
    base = rounded_up_base(base);
    if (attempt_as_requested(grown_by(table, base - given), request).cam) return base;
    base += step;
  }
}

[[noreturn]] void fail_undercut(const PolarTable& table, const CamRequest& request,
                                const CamAttempt& attempt) {
  const Follower& follower = request.follower;
  const Peak nose = sharpest_nose(attempt.motion, follower);
  const bool at_nose = nose.value <= sharpest_usable_nose * table.radii.maxCoeff();
  const std::string fault = fmt::format(
      "{} would undercut the cam {}",
      follower.kind == Follower::Kind::flat ? "a flat follower"
                                            : fmt::format("a roller of radius {:g} mm", follower.radius),
      at_nose ? fmt::format("{:.0f} degrees into its turn", nose.parameter * 180 / pi)
              : "at the neck of a lobe");
  if (const auto smoothed = attempt_above_scatter(table, follower, attempt); smoothed && smoothed->cam) {
    const double tolerance = smoothed->tolerance.value_or(0);
    fail(out_of_reach("tolerance", tolerance),
         "{}, but only because the fit follows the rows' rounding or noise; give a tolerance of {:.2g} or "
         "more",
         fault, tolerance);
  }
  const double base = least_working_base(table, request, attempt.motion);
  if (request.base)
    fail(out_of_reach("base", base), "{}; the least base radius that works is `base={}`", fault, base);
  fail(out_of_reach("base", base),
       "{0}; the least base radius that works is {1:.6g} mm, so add {2} mm to every radius, as `base={2}` "
       "does",
       fault, table.radii.minCoeff() + base, base);
}

}  // namespace

FittedCam fit_requested_cam(const PolarTable& table, CamRequest request, std::vector<std::string>& warnings) {
  require_follower(request.follower);
  if (request.follower.kind != Follower::Kind::roller) request.follower.radius = 0;
  const PolarProfile checked(table);  // a roller's radius would hide a radius that is not positive
  const CamAttempt attempt = attempt_as_requested(table, request);
  if (!attempt.cam) fail_undercut(table, request, attempt);
  const double tolerance = attempt.tolerance.value_or(0);
  if (request.share_of_size > 0 && tolerance > request.share_of_size * 2 * table.radii.maxCoeff()) {
    warnings.push_back(fmt::format(
        "the rows' rounding or noise would undercut the cam, so it is fitted within {:.2g} mm", tolerance));
  }
  return *attempt.cam;
}

}  // namespace epicycle::detail

epicycle::FittedCam epicycle::fit_cam(const PolarTable& table, const Follower& follower,
                                      const FitOptions& options) {
  std::vector<std::string> none;
  return detail::fit_requested_cam(table, {follower, options}, none);
}
