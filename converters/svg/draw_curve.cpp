#include <algorithm>
#include <cmath>

#include "forms/access.hpp"
#include "forms/basis.hpp"
#include "forms/contour/contour_data.hpp"
#include "forms/evaluate.hpp"
#include "numeric/tolerances.hpp"
#include "svg/drawing.hpp"

namespace epicycle::detail {
namespace {

struct CurveSample {
  double t;
  Vector point;
  Vector velocity;
};

/// Adds the cubic that matches both ends, halved until its middle is on the curve too.
void add_cubics(Stroke& cubics, const Curve& curve, const View& view, const CurveSample& from,
                const CurveSample& to, double tolerance, int halvings) {
  const double step = to.t - from.t;
  const Vector first = from.point + step / 3 * from.velocity;
  const Vector second = to.point - step / 3 * to.velocity;
  if (halvings > 0) {
    const double t = from.t + step / 2;
    const Vector point = view.of(curve.evaluate(t));
    const Vector velocity = view.of(curve.evaluate(t, 1));
    const Vector miss = (from.point + to.point + 3 * (first + second)) / 8 - point;
    const Vector slip = 0.75 * (to.point + second - first - from.point) - step * velocity;
    if (miss.norm() + slip.norm() / 4 > tolerance) {
      add_cubics(cubics, curve, view, from, {t, point, velocity}, tolerance, halvings - 1);
      add_cubics(cubics, curve, view, {t, point, velocity}, to, tolerance, halvings - 1);
      return;
    }
  }
  cubics.insert(cubics.end(), {first, second, to.point});
}

constexpr double unseen = 5e-5;  // of the size: a thirtieth of a pixel

/// Each stretch by itself, since the velocity jumps at a joint.
Stroke cubics_of_contour(const Contour& contour, const View& view) {
  constexpr int halvings = 12;
  const Values ends = Access::panels(contour);
  const auto sample = [&](double t, double towards) {
    return CurveSample{t, view.of(contour.evaluate(t)),
                       view.of(contour.evaluate(std::nextafter(t, towards), 1))};
  };
  Stroke cubics{view.of(contour.evaluate(0))};
  const double tolerance = unseen * contour.bounding_box().diagonal() + storage_noise * cubics.front().norm();
  for (Index i = 1; i < ends.size(); ++i)
    add_cubics(cubics, contour, view, sample(ends[i - 1], ends[i]), sample(ends[i], ends[i - 1]), tolerance,
               halvings);
  return cubics;
}

Stroke cubics_of(const Curve& curve, const View& view) {
  if (const auto* contour = dynamic_cast<const Contour*>(&curve)) return cubics_of_contour(*contour, view);
  // Eight pieces to the shortest wave are enough for the eye, and halving costs the degree squared.
  const int halvings = curve.degree() <= 1000 ? 12 : 0;
  // A spline may have far more spans than its degree tells.
  const int pieces = std::max(8 * (curve.degree() + 1), static_cast<int>(Access::panels(curve).size()) - 1);
  const int count = pieces + (curve.periodic() ? 0 : 1);
  const Stroke points = view.of_rows(curve.sample(count));
  const Stroke velocities = view.of_rows(curve.sample(count, 1));
  const Interval domain = curve.domain();
  const auto sample = [&](int i) {
    return CurveSample{std::lerp(domain.low, domain.high, static_cast<double>(i) / pieces), points[i % count],
                       velocities[i % count]};
  };
  const double tolerance = unseen * box_around(points).diagonal() + storage_noise * points.front().norm();
  Stroke cubics{points.front()};
  for (int i = 0; i < pieces; ++i)
    add_cubics(cubics, curve, view, sample(i), sample(i + 1), tolerance, halvings);
  return cubics;
}

/// Teeth that point away from the centre of curvature, then the line through their tips.
std::vector<Stroke> comb_of(const Curve& curve, const View& view, double size) {
  constexpr int teeth = 180;
  constexpr int fineness = 4;
  constexpr int count = teeth * fineness;
  const Values t = equal_steps(curve.domain(), count, curve.periodic());
  const Stroke points = view.of_rows(curve.sample(count));
  const Stroke bends = view.of_rows(curve.curvature_vector(t));
  std::vector<double> curvatures(bends.size());
  std::ranges::transform(bends, curvatures.begin(), [](const Vector& bend) { return bend.norm(); });
  // A cusp would shrink every other tooth to nothing, so the longest are cut short.
  std::ranges::sort(curvatures);
  constexpr double straight = 1e-3;  // over the size: less curvature is not magnified to a full tooth
  constexpr double longest_tooth = 0.14;
  const double shown =
      std::max(std::min(curvatures.back(), 3 * curvatures[curvatures.size() * 4 / 5]), straight / size);
  std::vector<Stroke> comb;
  Stroke tips;
  for (size_t i = 0; i < points.size(); ++i) {
    tips.emplace_back(points[i] - longest_tooth * size / std::max(shown, bends[i].norm()) * bends[i]);
    if (i % fineness == 0) comb.push_back({points[i], tips.back()});
  }
  if (curve.periodic()) tips.push_back(tips.front());
  comb.push_back(std::move(tips));
  return comb;
}

/// A point of weight 0 is a direction. It is drawn from the curve's middle, and breaks the polygon.
void add_polygon(Drawing& drawing, const Points& rows, const Values& weights, bool closed, const View& view) {
  const Stroke points = view.of_rows(rows);
  const Box box = box_around(drawing.cubics);
  const Vector middle = (box.low + box.high) / 2;
  const auto is_vector = [&](size_t i) {
    return weights.size() > 0 && weights[static_cast<Eigen::Index>(i)] == 0;
  };
  drawing.polygon.emplace_back();
  for (size_t i = 0; i < points.size(); ++i) {
    if (is_vector(i)) {
      // Its length scales with the weights, so only its direction means anything here.
      drawing.arrows.push_back({middle, middle + 0.25 * box.diagonal() * points[i].normalized()});
      drawing.polygon.emplace_back();
    } else {
      drawing.control_points.push_back(points[i]);
      drawing.polygon.back().push_back(points[i]);
    }
  }
  if (closed && !is_vector(0)) drawing.polygon.back().push_back(points.front());
}

}  // namespace

Stroke View::of_rows(const Points& rows) const {
  Stroke result;
  result.reserve(static_cast<size_t>(rows.rows()));
  for (Index i = 0; i < rows.rows(); ++i) result.push_back(of(row_of(rows, i)));
  return result;
}

Box box_around(const Stroke& points) {
  Box box{points.front(), points.front()};
  for (const Vector& point : points) box = {box.low.cwiseMin(point), box.high.cwiseMax(point)};
  return box;
}

Drawing draw_curve(const Curve& curve, const View& view, bool comb) {
  Drawing drawing{.cubics = cubics_of(curve, view), .closed = curve.periodic()};
  if (comb) drawing.comb = comb_of(curve, view, box_around(drawing.cubics).diagonal());
  return drawing;
}

void add_handles(Drawing& drawing, const TrigCurve& curve, const View& view) {
  switch (traits_of(curve.basis()).points) {
    case PointMeaning::coefficient:
      return;
    case PointMeaning::control_point:
      add_polygon(drawing, curve.points(), curve.weights(), true, view);
      return;
    case PointMeaning::point_on_shape:
      // The second weight of a double node may be zero, and makes no control vector.
      add_polygon(drawing, curve.points(), curve.basis() == Basis::barycentric ? Values() : curve.weights(),
                  true, view);
      drawing.points_on_curve.swap(drawing.control_points);
      drawing.polygon.clear();
      if (const auto spare = curve.barycentric_state().spare) {
        drawing.points_on_curve.erase(drawing.points_on_curve.begin() + *spare);
      }
  }
}

void add_handles(Drawing& drawing, const RationalCurve& curve, const View& view) {
  if (curve.basis() == Basis::barycentric) {
    drawing.points_on_curve = view.of_rows(curve.points());
    return;
  }
  const Values& weights = curve.weights();
  add_polygon(drawing, curve.points(), weights, false, view);
  // With other weights, a Farin point leaves its edge or has none.
  if (weights.size() > 0 && (weights.minCoeff() > 0 || weights.maxCoeff() < 0)) {
    drawing.farin_points = view.of_rows(curve.farin_points());
  }
}

void add_handles(Drawing& drawing, const PSpline& curve, const View& view) {
  add_polygon(drawing, curve.points(), {}, curve.periodic(), view);
  drawing.centre = {view.of(curve.frame().origin)};
  for (const Vector& point : drawing.control_points) drawing.rays.push_back({drawing.centre.front(), point});
}

void add_handles(Drawing& drawing, const Contour& contour, const View& view) {
  for (const Contour::Piece& piece : contour.pieces()) {
    drawing.points_on_curve.push_back(view.of(point_from(contour.frame(), piece.start)));
    if (!piece.spline) continue;
    Stroke& polygon = drawing.polygon.emplace_back();
    for (Index i = 0; i < piece.spline->poles.rows(); ++i)
      polygon.push_back(view.of(point_from(contour.frame(), row_of(piece.spline->poles, i))));
    drawing.control_points.insert(drawing.control_points.end(), polygon.begin() + 1, polygon.end() - 1);
  }
}

}  // namespace epicycle::detail
