#include "modelling/meridian.hpp"

#include <algorithm>

#include "forms/access.hpp"
#include "modelling/measure.hpp"
#include "modelling/region.hpp"
#include "modelling/split.hpp"
#include "numeric/check.hpp"
#include "nurbs/edge_nurbs.hpp"
#include "nurbs/periodic.hpp"
#include "nurbs/rounding.hpp"

namespace epicycle::detail {
namespace {

/// Of the tolerance: what moving an end may take, and what the spline gets. The rest is for rounding.
constexpr double share_of_ends = 0.25;
constexpr double share_of_meridian_spline = 0.5;

/// Where a function changes sign, given that its signs at the ends of the range differ.
double sign_change_within(const ScalarFunction& function, Interval range) {
  const auto negative = [&](double t) { return function(Values::Constant(1, t))[0] < 0; };
  const bool rises = negative(range.low);
  for (const double resolution = domain_slack(range) / 4; range.high - range.low > resolution;) {
    const double middle = (range.low + range.high) / 2;
    (negative(middle) == rises ? range.low : range.high) = middle;
  }
  return (range.low + range.high) / 2;
}

bool is_straight(const NurbsCurve& curve, double length) {
  const Vector start = row_of(curve.poles, 0);
  const Vector end = row_of(curve.poles, curve.poles.rows() - 1);
  const double noise = storage_noise * (length + start.norm());
  for (Index i = 1; i + 1 < curve.poles.rows(); ++i) {
    if (distance_to_chord(row_of(curve.poles, i), start, end) > noise) return false;
  }
  return length <= (1 + usual_tolerance_share) * (end - start).norm() + noise;  // or it doubles back
}

}  // namespace

Meridian::Meridian(const Curve& curve, const brep::Line& axis, const NurbsOptions& options,
                   const Vector& side)
    : curve_(&curve), axis_(axis), options_(options) {
  const auto [parameters, points] = flattened(curve, Boundary::flatness);
  parameters_ = parameters;
  size_ = diagonal_of(points);
  axis_.origin = foot_on(axis, row_of(points, 0));
  const auto box = [&] { return curve.bounding_box(); };
  options_.tolerance = tolerance_of(options, box);
  // A coarse tolerance must not close a small hole.
  slack_ = std::max(share_of_ends * std::min(options_.tolerance.value_or(0), tolerance_of({}, box)),
                    4 * storage_noise * (size_ + row_of(points, 0).norm() + axis.origin.norm()));

  Points offsets = points.rowwise() - axis_.origin.transpose();
  offsets -= (offsets * axis.direction).eval() * axis.direction.transpose();
  Index farthest = 0;
  if (offsets.rowwise().norm().maxCoeff(&farthest) <= slack_) return;
  radial_ = row_of(offsets, farthest).normalized();
  require_in_plane(points);

  const Peak beyond = maximise([&](const Values& t) -> Values { return -radii_at(t); }, parameters_);
  if (beyond.value > slack_) {
    if (!symmetric()) {
      fail(
          "the profile crosses its axis and reaches past it to {}; make it end on the axis or symmetric "
          "about "
          "it, or move it by more than {:.6g} mm along {}",
          point_text(curve.evaluate(beyond.parameter)), beyond.value, point_text(radial_));
    }
    Index largest = 0;
    radial_.cwiseAbs().maxCoeff(&largest);
    if ((side.isZero(0) ? radial_[largest] : radial_.dot(side)) < 0) radial_ = -radial_;
    keep_half();
  }
  require_clear_between_ends();
}

Values Meridian::radii(const Points& points) const {
  return (points.rowwise() - axis_.origin.transpose()) * radial_;
}

void Meridian::require_in_plane(const Points& points) const {
  const Points offsets = points.rowwise() - axis_.origin.transpose();
  Index worst = 0;
  const double height = (offsets * cross(radial_, axis_.direction)).cwiseAbs().maxCoeff(&worst);
  if (height <= plane_slack(size_ + offsets.row(0).norm(), axis_.origin)) return;
  fail("the profile lies in no plane with the axis through {} along {}: at {} it is {:.3g} mm out of it",
       point_text(axis_.origin), point_text(axis_.direction), point_text(row_of(points, worst)), height);
}

// Its parameter need not be symmetric, so each mirrored point is looked for on the curve.
bool Meridian::symmetric() const {
  constexpr Index probes = 97;  // a prime, so that waves seldom keep step with them
  const auto mirrored = [&](const Vector& point) -> Vector { return 2 * foot_on(axis_, point) - point; };
  if ((mirrored(end(false)) - end(true)).norm() > 2 * slack_) return false;
  for (Index probe = 1; probe < probes; ++probe) {
    const Vector point = mirrored(curve_->evaluate(parameters_[probe * (parameters_.size() - 1) / probes]));
    const auto nearness = [&](const Values& t) -> Values {
      return -(curve_->evaluate(t).rowwise() - point.transpose()).rowwise().norm();
    };
    if (-maximise(nearness, parameters_).value > 2 * slack_) return false;
  }
  return true;
}

void Meridian::keep_half() {
  const double cut = sign_change_within([&](const Values& t) { return radii_at(t); }, curve_->domain());
  const bool first_half = radii_at(parameters_.head(1))[0] > 0;
  // A sample right beside the cut would seem to touch the axis.
  const Index after = std::upper_bound(parameters_.begin(), parameters_.end(), cut) - parameters_.begin();
  const Index nearest = parameters_[after] - cut < cut - parameters_[after - 1] ? after : after - 1;
  const Index replaced = std::clamp<Index>(nearest, 1, parameters_.size() - 2);
  parameters_[replaced] = cut;
  parameters_ =
      Values(first_half ? parameters_.head(replaced + 1) : parameters_.tail(parameters_.size() - replaced));
  halved_ = true;
}

void Meridian::require_clear_between_ends() const {
  // From an end on the axis it must first rise clear.
  const Values sampled = radii_at(parameters_);
  Index first = 0;
  Index last = sampled.size() - 1;
  while (first < last && std::abs(sampled[first]) <= slack_) ++first;
  while (first < last && std::abs(sampled[last]) <= slack_) --last;
  const Peak nearest = maximise([&](const Values& t) -> Values { return -radii_at(t); },
                                parameters_.segment(first, last - first + 1));
  if (nearest.value < -slack_) return;
  fail("the profile {} its axis at {}; only its ends may lie on it",
       nearest.value > slack_ ? "crosses" : "touches", point_text(curve_->evaluate(nearest.parameter)));
}

Vector Meridian::end(bool last) const {
  return curve_->evaluate(parameters_[last ? parameters_.size() - 1 : 0]);
}

bool Meridian::on_axis(bool last) const {
  return std::abs((end(last) - axis_.origin).dot(radial_)) <= slack_;
}

double Meridian::extent(const Vector& direction) const {
  return maximise([&](const Values& t) -> Values { return curve_->evaluate(t) * direction; }, parameters_)
      .value;
}

MeridianIntegrals Meridian::integrals() const {
  std::vector<double> panels{parameters_[0]};
  const double last = parameters_[parameters_.size() - 1];
  for (const double t : Access::panels(*curve_)) {
    if (t > panels.front() && t < last) panels.push_back(t);
  }
  panels.push_back(last);
  const auto integral = [&](int power, bool by_height) {
    const auto integrand = [&](const Values& t) -> Values {
      const Points velocity = curve_->evaluate(t, 1);
      const Values rate = by_height ? Values(velocity * axis_.direction) : Values(velocity.rowwise().norm());
      return radii_at(t).array().pow(power) * rate.array();
    };
    return integrate(integrand, to_values(panels));
  };
  return {integral(0, false), integral(1, false), integral(1, true), integral(2, true) / 2};
}

NurbsCurve Meridian::nurbs() const {
  NurbsOptions options = options_;
  options.tolerance = share_of_meridian_spline * options_.tolerance.value_or(0);
  NurbsCurve whole =
      with_tolerance_share(share_of_meridian_spline, "an open profile gets half of the tolerance",
                           [&] { return edge_nurbs(*curve_, options); });
  if (!halved_) return whole;
  const auto [low, high] = whole.domain();
  // A cut beside a knot would leave a sliver of a span.
  Index knot = 0;
  const double cut =
      radii(whole.evaluate(whole.knots)).cwiseAbs().minCoeff(&knot) <= slack_ / 2
          ? whole.knots[knot]
          : sign_change_within([&](const Values& s) { return radii(whole.evaluate(s)); }, {low, high});
  return chain_cut_at(whole, {low, cut, high})[on_axis(true) ? 0 : 1];
}

Meridian::Edges Meridian::edges(const std::array<Vector, 2>& ends, bool backward, double section) const {
  NurbsCurve curve = nurbs();
  const Index last = curve.poles.rows() - 1;
  const bool straight = !options_.nurbs_only && is_straight(curve, integrals().length);
  Edges edges{{}, figures_of_nurbs(curve)};
  const double moved =
      std::max((row_of(curve.poles, 0) - ends[0]).norm(), (row_of(curve.poles, last) - ends[1]).norm());
  const double rounding = pole_rounding(axis_.origin, size_ + radii(curve.poles).maxCoeff(), 2);
  edges.ends_moved = moved > same_point * size_ + rounding;
  const double bound = edges.figures.error_bound += moved + rounding;
  if (const double tolerance = options_.tolerance.value_or(0); bound > tolerance)
    fail_below_rounding(tolerance, 2 * bound);

  if (backward) curve = reversed_spline(std::move(curve));
  const Vector& start = ends[backward ? 1 : 0];
  const Vector& stop = ends[backward ? 0 : 1];
  if (straight) {
    edges.figures.poles = 0;
    edges.traces = {{brep::Line{start, (stop - start).normalized()}, {0, (stop - start).norm()}}};
    return edges;
  }
  curve.poles.row(0) = start;
  curve.poles.row(last) = stop;
  const std::vector<Vector> centres{axis_.origin, axis_.origin + size_ * radial_,
                                    axis_.origin + size_ * axis_.direction};
  Chain chain;
  for (const NurbsCurve& smooth : chain_cut_at(curve, corner_cuts(curve))) {
    // On a NURBS surface the kernel takes fewer points than on one of revolution.
    for (const NurbsCurve& edge : measurable_edges(smooth, centres, section, 0))
      chain.push_back(options_.nurbs_only ? densely_knotted(edge) : edge);
  }
  chain.front().poles.topRows(1) = start.transpose();
  chain.back().poles.bottomRows(1) = stop.transpose();
  edges.traces = traces_of(std::move(chain));
  return edges;
}

}  // namespace epicycle::detail
