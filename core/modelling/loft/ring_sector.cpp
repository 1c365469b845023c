#include "modelling/loft/ring_sector.hpp"

#include <algorithm>

#include "forms/spline.hpp"
#include "modelling/sweep/limits.hpp"
#include "modelling/sweep/net_fit.hpp"
#include "modelling/turn_ends.hpp"
#include "numeric/check.hpp"
#include "nurbs/approximate.hpp"

namespace epicycle::detail {
namespace {

/// The closed curve along u at one v. Strip k runs from v = k to k + 1.
NurbsCurve hoop_at(const Strips& strips, double v) {
  const Index k = std::min(static_cast<Index>(v), std::ssize(strips) - 1);
  const NurbsSurface& strip = strips[k];
  LocalBasis basis;
  evaluate_basis(strip.v, flat_knots(strip.v), std::lerp(strip.v.domain().low, strip.v.domain().high, v - k),
                 basis);
  Values shares = basis.values.cwiseProduct(strip.weights.segment(basis.first, basis.values.size()));
  shares /= shares.sum();
  const Index count = strip.u.pole_count();
  NurbsCurve hoop{strip.u, Points(count, 3), Values::Ones(count)};
  for (Index i = 0; i < count; ++i)
    hoop.poles.row(i) =
        shares.transpose() * strip.poles.middleRows(i * strip.v.pole_count() + basis.first, shares.size());
  return hoop;
}

/// A hoop by its bearing: the angle round z, in the sense in which the ring runs.
class HoopAboutZ {
 public:
  explicit HoopAboutZ(NurbsCurve hoop) : hoop_(std::move(hoop)), u_(steps_between(hoop_.knots, 4)) {
    const Points points = hoop_.evaluate(u_);
    least_radius_ = points.leftCols(2).rowwise().norm().minCoeff();
    Values steps(u_.size() - 1);
    for (Index i = 0; i < steps.size(); ++i)
      steps[i] = std::remainder(angle_of(points, i + 1) - angle_of(points, i), two_pi);
    sense_ = std::copysign(1.0, steps.sum());
    Index slowest = 0;
    const double least = (sense_ * steps).minCoeff(&slowest);
    const bool once = std::abs(std::abs(steps.sum()) - two_pi) < pi;
    if (!once || least <= 0) {
      fail({Error::Kind::unsuited, "sector"},
           "a `sector` needs a ring that goes once round the z axis, and through {} this one {}",
           point_text(row_of(points, slowest)), once ? "turns back" : "does not");
    }
    bearings_.push_back(sense_ * angle_of(points, 0));
    for (const double step : steps) bearings_.push_back(bearings_.back() + sense_ * step);
  }

  double sense() const { return sense_; }
  double least_radius() const { return least_radius_; }

  /// By the secant method, from the samples on either side.
  Points at(const Values& bearings) const {
    constexpr int secant_steps = 8;  // from within a quarter of a span, they reach rounding
    Values before(bearings.size());
    Values miss_before(bearings.size());
    Values u(bearings.size());
    for (Index i = 0; i < u.size(); ++i) {
      const double goal = bearings_[0] + wrapped(bearings[i] - bearings_[0]);
      const Index k = std::upper_bound(bearings_.begin() + 1, bearings_.end() - 1, goal) - bearings_.begin();
      before[i] = u_[k - 1];
      miss_before[i] = bearings_[k - 1] - goal;
      u[i] = u_[k];
    }
    for (int step = 0; step < secant_steps; ++step) {
      const Points points = hoop_.evaluate(u);
      for (Index i = 0; i < u.size(); ++i) {
        const double miss = std::remainder(sense_ * angle_of(points, i) - bearings[i], two_pi);
        if (std::abs(miss - miss_before[i]) <= 16 * epsilon) continue;
        const double move = miss * (u[i] - before[i]) / (miss - std::exchange(miss_before[i], miss));
        before[i] = std::exchange(u[i], u[i] - move);
      }
    }
    return hoop_.evaluate(u);
  }

 private:
  static double angle_of(const Points& points, Index i) { return std::atan2(points(i, 1), points(i, 0)); }

  NurbsCurve hoop_;
  Values u_;
  std::vector<double> bearings_{};
  double sense_ = 1;
  double least_radius_ = 0;
};

/// The strips' own knots, side by side, with a corner wherever they may have one.
SplineAxis axis_round_strips(const Strips& strips, int degree) {
  std::vector<double> knots{0};
  std::vector<int> multiplicities{degree + 1};
  for (Index k = 0; k < std::ssize(strips); ++k) {
    const SplineAxis& own = strips[k].v;
    const auto [low, high] = own.domain();
    for (Index i = 1; i < own.knots.size(); ++i) {
      knots.push_back(k + (own.knots[i] - low) / (high - low));
      multiplicities.push_back(own.multiplicities[i] >= own.degree ? degree : 1);
    }
  }
  multiplicities.back() = degree + 1;
  return {degree, to_values(knots), multiplicities};
}

}  // namespace

RingSector sector_of_side(const LoftSide& ring, Interval sector, int degree, double tolerance) {
  const double sense = HoopAboutZ(hoop_at(ring.strips, 0)).sense();
  const double span = sector.high - sector.low;
  const double first = sense > 0 ? sector.low : -sector.high;
  double radius = infinity;
  const auto points = [&](const Values& u, const Values& v) {
    CoordinateGrid grid;
    for (Matrix& coordinate : grid) coordinate.resize(u.size(), v.size());
    for (Index j = 0; j < v.size(); ++j) {
      const HoopAboutZ hoop(hoop_at(ring.strips, v[j]));
      const Points column = hoop.at(first + span * u.array());
      for (int c = 0; c < 3; ++c) grid.at(c).col(j) = column.col(c);
      radius = std::min(radius, hoop.least_radius());
    }
    return grid;
  };
  // The first spans are no wider than the ring's own, so that their samples see all of it.
  const Values steps =
      brep::stepped({0, 1}, 1 + static_cast<Index>(span / two_pi * ring.strips[0].u.pole_count()));
  degree = std::clamp(degree, 3, highest_fitted_degree);
  const SkinFit start{simple_axis(degree, {steps.begin(), steps.end()}),
                      axis_round_strips(ring.strips, degree)};
  SkinFit fit = refined_skin(start, points, tolerance, most_sector_poles);
  if (fit.deviation > tolerance) {
    const double needed = rounded_up_for_message(fit.deviation);
    fail(out_of_reach("tolerance", needed),
         "the sector cannot be fitted within {:.3g} mm by the limit of {} poles; ask for a tolerance of "
         "{:.2g} mm or more",
         tolerance, most_sector_poles, needed);
  }

  NurbsSurface surface{fit.u, fit.v, Points(fit.poles[0].size(), 3), Values::Ones(fit.poles[0].size())};
  for (int c = 0; c < 3; ++c) {
    fit.poles.at(c).rightCols(1) = fit.poles.at(c).leftCols(1);
    surface.poles.col(c) = fit.poles.at(c).transpose().reshaped();
  }
  return {side_on_strips({std::move(surface)}, ring.figures.error_bound, ring.deviation + fit.deviation),
          {meridian_plane(first, sense), meridian_plane(first + span, sense)},
          narrows_between_ends(radius, span)};
}

}  // namespace epicycle::detail
