#include "modelling/offset.hpp"

#include <algorithm>
#include <cmath>

#include "epicycle/contour.hpp"
#include "epicycle/limits.hpp"
#include "fit/adaptive.hpp"
#include "fit/length_table.hpp"
#include "forms/access.hpp"
#include "forms/curve_crossing.hpp"
#include "forms/trig/enclosure.hpp"
#include "numeric/check.hpp"
#include "numeric/tolerances.hpp"

namespace epicycle::detail {
namespace {

/// Of a limit: it is found to about this, so a neck or a distance that close to it counts as equal.
constexpr double limit_precision = 1e-9;

/// Positive where the outline is convex.
Values outward_curvature(const Boundary& outline, const Values& t) {
  const Points first = outline.curve().evaluate(t, 1);
  const Points second = outline.curve().evaluate(t, 2);
  Values curvature(t.size());
  for (Index i = 0; i < t.size(); ++i) {
    const Vector velocity = row_of(first, i);
    curvature[i] = -row_of(second, i).dot(outline.outward(velocity)) / velocity.squaredNorm();
  }
  return curvature;
}

/// The true offset, with the outline's own parameter. It has a first derivative and no higher one.
class ParallelCurve final : public Curve {
 public:
  ParallelCurve(const Boundary& outline, double distance) : outline_(&outline), distance_(distance) {}

  int degree() const override { return outline_->curve().degree(); }
  int dimension() const override { return outline_->curve().dimension(); }
  bool periodic() const override { return outline_->curve().periodic(); }
  Interval domain() const override { return outline_->curve().domain(); }

 private:
  Values panels() const override { return Access::panels(outline_->curve()); }

  Points values_at(const ValuesView& t, int derivative) const override {
    if (derivative > 1) throw std::logic_error("a parallel curve has only a first derivative");
    const Points velocities = outline_->curve().evaluate(t, 1);
    if (derivative == 1) {
      const Values stretch = 1 + distance_ * outward_curvature(*outline_, t).array();
      return stretch.asDiagonal() * velocities;
    }
    Points points = outline_->curve().evaluate(t);
    for (Index i = 0; i < t.size(); ++i)
      points.row(i) += distance_ * outline_->outward(row_of(velocities, i));
    return points;
  }

  const Boundary* outline_;
  double distance_;
};

void require_no_cusp(const Boundary& outline) {
  const Curve& curve = outline.curve();
  const auto slowness = [&](const Values& t) -> Values { return -curve.evaluate(t, 1).rowwise().norm(); };
  const auto [t, value] = maximise(slowness, outline.chords().parameters);
  if (-value > half_precision * outline.box().diagonal() / (curve.domain().high - curve.domain().low)) return;
  fail("the curve has a cusp or stands still at {} (t = {:.6g}), so it has no offset there; round it first",
       point_text(curve.evaluate(t)), t);
}

/// A corner can lie only at the seam, or where two smooth stretches join.
void require_no_corner(const Curve& curve) {
  const Values joints = Access::panels(curve);
  const Index count = joints.size() - 1;
  // In radians: under it, an offset opens no gap that a kernel would see.
  constexpr double least_corner = 1e-7;
  const double step = rounding_noise / 10 * (std::abs(joints[0]) + std::abs(joints[count]));
  const Points leaving = curve.evaluate(joints.head(count).array() + step, 1);
  const Points arriving = curve.evaluate(joints.tail(count).array() - step, 1);
  for (Index i = 0; i < count; ++i) {
    const Vector before = row_of(arriving, (i + count - 1) % count);
    const Vector after = row_of(leaving, i);
    const double turn = std::atan2(cross(before, after).norm(), before.dot(after));
    if (turn < least_corner) continue;
    fail(
        "the curve has a corner of {:.3g} degrees at {} (t = {:.6g}), so it has no offset there; round it "
        "first",
        turn * 180 / pi, point_text(curve.evaluate(joints[i])), joints[i]);
  }
}

/// A parameter that lingers where the outline is slow, if that is far slower than its fastest. A series
/// nearly has a cusp there, round which its offset swings within a sliver of the parameter, and would need a
/// degree to match.
std::optional<LengthTable> lingering_pace(const Boundary& outline) {
  constexpr double uneven_speed = 10;  // below this, the degree gains too little to repay the table
  const auto speeds = [&](const Values& t) -> Values {
    return outline.curve().evaluate(t, 1).rowwise().norm();
  };
  const Values sampled = speeds(outline.chords().parameters);
  if (sampled.maxCoeff() < uneven_speed * sampled.minCoeff()) return std::nullopt;
  return LengthTable([&](const Values& t) -> Values { return speeds(t).cwiseInverse(); },
                     Access::panels(outline.curve()));
}

Fitted<TrigCurve> series_along(const ParallelCurve& parallel, const std::optional<LengthTable>& pace,
                               double tolerance) {
  const auto unpaced = [&](double t) {
    return pace ? pace->parameter_at(wrapped(t) / two_pi * pace->total()) : t;
  };
  const auto points = [&](const Values& t) -> Matrix {
    return parallel.evaluate(t.unaryExpr(unpaced)).leftCols(parallel.dimension());
  };
  const auto outcome = try_resolving(points, tolerance, "the offset", finest_wave(parallel));
  if (const auto* missed = std::get_if<Shortfall>(&outcome))
    fail_short("the offset", fmt::format("t = {:.4g}", unpaced(missed->parameter)), tolerance, *missed);
  const auto& [coefficients, deviation] = std::get<Resolved>(outcome);
  return {TrigCurve::from_polygon(coefficients, Basis::fourier), deviation};
}

/// Where the outline bends most towards one side. For a series it is proven that no bend makes an offset of
/// this size fold unless that one does, and that none is then more than a thousandth tighter.
Peak tightest_bend(const Boundary& outline, double side, double size) {
  const auto bends = [&](const Values& t) -> Values { return -side * outward_curvature(outline, t); };
  Peak best = maximise(bends, outline.chords().parameters);
  const auto enclosure = CurveEnclosure::of(outline.curve());
  if (!enclosure || size == 0) return best;
  const Vector axis = -side * std::copysign(1.0, outline.signed_area()) * outline.plane().normal;
  const auto open = enclosure->halve_until(outline.chords().parameters, [&](const CurveCell& cell) {
    const Vector& velocity = cell.velocities[0];
    const double bend = cross(velocity, cell.accelerations[0]).dot(axis) / std::pow(velocity.norm(), 3);
    if (bend > 0 && bend > (1 + limit_precision) * best.value) {
      const Peak higher =
          maximise(bends, Values::LinSpaced(3, cell.range.low - cell.width(), cell.range.high));
      if (higher.value > best.value) best = higher;
    }
    constexpr double named_precision = 1e-3;
    const bool folds = best.value * size >= 1 - limit_precision;
    return cell.largest_curvature_about(axis) < (folds ? (1 + named_precision) * best.value : 1 / size);
  });
  if (open) {
    fail("the offset cannot be proven not to fold at {} (t = {:.6g}); make it smaller, or the curve smoother",
         point_text(outline.curve().evaluate(*open)), *open);
  }
  return best;
}

}  // namespace

OffsetLimit offset_limit(const Boundary& outline, double distance) {
  require_no_cusp(outline);
  if (dynamic_cast<const TrigCurve*>(&outline.curve()) == nullptr) require_no_corner(outline.curve());
  const double side = std::copysign(1.0, distance);
  const Neck neck = outline.own_neck(side);
  const auto [t, bend] = tightest_bend(outline, side, std::abs(distance));
  const double radius = bend > 0 ? 1 / bend : infinity;
  if (neck.width / 2 < (1 - limit_precision) * radius) {
    return {neck.width / 2, "run into itself at " + point_text(neck.middle)};
  }
  return {radius, fmt::format("fold where the curve bends most, at {} (t = {:.6g})",
                              point_text(outline.curve().evaluate(t)), t)};
}

void require_within(const OffsetLimit& limit, double distance) {
  require_finite(distance, "the offset");
  if (std::abs(distance) >= (1 - limit_precision) * limit.distance) {
    fail(out_of_reach("distance", std::copysign(offered_share * limit.distance, distance)),
         "an offset of {:.9g} mm would {}; keep its size below {:.6g} mm", distance, limit.failure,
         limit.distance);
  }
  if (std::abs(distance) > limits::coordinate) {
    fail("an offset of {:.9g} mm is past the limit of {:g} mm", distance, limits::coordinate);
  }
}

Fitted<TrigCurve> offset_within_limit(const Boundary& outline, double distance,
                                      std::optional<double> tolerance, double room, Pace pace) {
  if (tolerance) require_positive(*tolerance, "the tolerance");
  const ParallelCurve parallel(outline, distance);
  const Box box = parallel.bounding_box();
  const double noise = 4 * storage_noise * (outline.box().low.norm() + outline.box().high.norm());
  double allowed = std::min({tolerance.value_or(std::max(usual_offset_share * box.diagonal(), noise)), room,
                             coarsest_offset_share * box.diagonal()});
  // A spline's offset changes speed abruptly at each knot. At constant speed it needs far fewer harmonics.
  const bool smooth = dynamic_cast<const TrigCurve*>(&outline.curve()) != nullptr;
  const auto lingering = smooth && pace == Pace::any ? lingering_pace(outline) : std::nullopt;
  for (int attempt = 0;; ++attempt, allowed /= offset_tightening) {
    Fitted<TrigCurve> result =
        smooth ? series_along(parallel, lingering, allowed) : by_arc_length(parallel, allowed);
    // An offset that neither folds nor crosses itself has closed no neck either.
    const auto crossing = find_crossing({&result.form});
    if (!crossing) return result;
    if (attempt == offset_retries) {
      fail("the offset all but meets itself at {}; make it a little smaller", point_text(crossing->point));
    }
  }
}

}  // namespace epicycle::detail

namespace epicycle {

Fitted<TrigCurve> offset(const Curve& curve, double distance, std::optional<double> tolerance) {
  detail::require_finite(distance, "the offset");
  if (dynamic_cast<const Contour*>(&curve) != nullptr)
    detail::fail({Error::Kind::unsuited}, "a contour's offset is no trig-curve; use `offset_contour`");
  const detail::Boundary outline(curve, "an offset");
  detail::require_within(detail::offset_limit(outline, distance), distance);
  return detail::offset_within_limit(outline, distance, tolerance);
}

}  // namespace epicycle
