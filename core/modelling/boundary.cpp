#include "modelling/boundary.hpp"

#include <algorithm>
#include <array>
#include <cmath>

#include "epicycle/contour.hpp"
#include "forms/access.hpp"
#include "forms/curve_crossing.hpp"
#include "numeric/check.hpp"

namespace epicycle::detail {
namespace {

/// About the root of the thousands of chords, which balances the boxes tested against the chords.
constexpr Index chords_in_a_run = 64;

Plane plane_of_outline(const Curve& curve, std::string_view purpose) {
  if (!curve.closed()) fail("{} needs a closed curve, and this one's ends do not meet", purpose);
  const std::optional<Plane> plane = curve.plane();
  if (!plane) fail("{} needs a plane curve, and this one lies in no plane", purpose);
  if (const auto crossing = find_crossing({&curve})) {
    fail("the outline meets itself at {} (t = {:.6g} and {:.6g}), and {} needs one that does not",
         point_text(crossing->point), crossing->parameters[0], crossing->parameters[1], purpose);
  }
  return *plane;
}

Box box_round_rows(const Points& points, Index first, Index last) {
  const Points rows = points.middleRows(first, last - first + 1);
  return {rows.colwise().minCoeff(), rows.colwise().maxCoeff()};
}

double gap_between(const Box& a, const Box& b) {
  return (a.low - b.high).cwiseMax(b.low - a.high).cwiseMax(0).norm();
}

/// On a stretch that is nearly straight, by the secant method on the gap's part along the curve.
Vector nearest_on(const Curve& curve, Interval range, const Vector& point) {
  constexpr int steps = 4;
  constexpr double inset = 1e-7;  // of the range: at an end, the curve may have a corner or stand still
  const auto lead = [&](double t) {
    return (curve.evaluate(t) - point).dot(curve.evaluate(t, 1).normalized());
  };
  double low = std::lerp(range.low, range.high, inset);
  double high = std::lerp(range.high, range.low, inset);
  double before = lead(low);
  double after = lead(high);
  if (before >= 0 || after <= 0) {
    const Vector first = curve.evaluate(range.low);
    const Vector last = curve.evaluate(range.high);
    return (first - point).norm() <= (last - point).norm() ? first : last;
  }
  double t = low;
  for (int step = 0; step < steps && before < after; ++step) {
    t = std::lerp(low, high, before / (before - after));
    const double found = lead(t);
    (found < 0 ? low : high) = t;
    (found < 0 ? before : after) = found;
  }
  // The rest of the way, along the tangent.
  return curve.evaluate(t) - lead(t) * curve.evaluate(t, 1).normalized();
}

}  // namespace

double first_moment(const Curve& outline, const Vector& normal, const Vector& direction,
                    const Vector& origin) {
  const Values panels = Access::panels(outline);
  // About a point of the curve, so that one far from the origin keeps its digits.
  const Vector start = outline.evaluate(panels[0]);
  const auto swept = [&](const Values& t) -> Values {
    const Values out = (outline.evaluate(t).rowwise() - start.transpose()) * direction;
    return out.cwiseAbs2().cwiseProduct(outline.evaluate(t, 1) * cross(normal, direction)) / 2;
  };
  const double area = vector_area(outline).dot(normal);
  return std::copysign(1.0, area) * integrate(swept, panels) + direction.dot(start - origin) * std::abs(area);
}

Boundary::Boundary(const Curve& curve, std::string_view purpose)
    : curve_(&curve),
      plane_(plane_of_outline(curve, purpose)),
      chords_(flattened(curve, flatness)),
      box_(box_round_rows(chords_.points, 0, chords_.points.rows() - 1)),
      signed_area_(vector_area(curve).dot(plane_.normal)) {
  const Index last = chords_.points.rows() - 1;
  chords_.points.row(last) = chords_.points.row(0);  // so that no line slips through the seam
  for (Index first = 0; first < last; first += chords_in_a_run) {
    runs_.push_back(box_round_rows(chords_.points, first, std::min(first + chords_in_a_run, last)));
  }
}

Vector Boundary::outward(const Vector& velocity) const {
  return std::copysign(1.0, signed_area_) * cross(velocity, plane_.normal).normalized();
}

bool Boundary::encloses(const Vector& point) const {
  bool inside = false;
  first_hit(point, plane_.x_axis, plane_.y_axis(), [&](double distance, double /*run*/) {
    if (distance > 0) inside = !inside;
    return infinity;
  });
  return inside;
}

bool Boundary::may_come_within(double reach, const Box& box) const {
  return std::ranges::any_of(runs_, [&](const Box& run) { return gap_between(run, box) <= reach; });
}

Vector Boundary::way_from(const Vector& point) const {
  const Points& points = chords_.points;
  const double blur = 4 * flatness * box_.diagonal();
  std::vector<std::pair<double, Index>> runs;
  runs.reserve(runs_.size());
  for (const Box& run : runs_) runs.emplace_back(gap_between(run, {point, point}), runs.size());
  std::ranges::sort(runs);
  Vector best = Vector::Constant(infinity);
  std::vector<std::pair<double, Index>> near;
  double least = infinity;
  for (const auto& [gap, run] : runs) {
    if (gap > least + blur) break;
    for (Index i = run * chords_in_a_run; i < std::min((run + 1) * chords_in_a_run, points.rows() - 1); ++i) {
      near.emplace_back(distance_to_chord(point, row_of(points, i), row_of(points, i + 1)), i);
      least = std::min(least, near.back().first);
    }
  }
  // Seen from the centre of an arc, all its chords are equally near.
  constexpr std::ptrdiff_t most_candidates = 8;
  const auto last = near.begin() + std::min(most_candidates, std::ssize(near));
  std::partial_sort(near.begin(), last, near.end());
  for (auto each = near.begin(); each != last && each->first <= least + blur; ++each) {
    const Interval range{chords_.parameters[each->second], chords_.parameters[each->second + 1]};
    const Vector way = nearest_on(*curve_, range, point) - point;
    if (way.norm() < best.norm()) best = way;
  }
  return best;
}

Peak Boundary::farthest_along(const Vector& direction) const {
  return maximise([&](const Values& t) -> Values { return curve_->evaluate(t) * direction; },
                  chords_.parameters);
}

template <class Score>
Boundary::Hit Boundary::first_hit(const Vector& point, const Vector& ray, const Vector& across,
                                  const Score& score) const {
  const auto& [parameters, points] = chords_;
  constexpr double half_a_box = 0.501;  // and a little, so that rounding hides no run
  const Vector spread = half_a_box * across.cwiseAbs();
  Hit hit;
  for (Index run = 0; run < std::ssize(runs_); ++run) {
    const auto& [low, high] = runs_[run];
    if (std::abs(((low + high) / 2 - point).dot(across)) > (high - low).dot(spread)) continue;
    const Index end = std::min((run + 1) * chords_in_a_run, points.rows() - 1);
    for (Index i = run * chords_in_a_run; i < end; ++i) {
      const Vector from = row_of(points, i) - point;
      const Vector to = row_of(points, i + 1) - point;
      const double before = from.dot(across);
      const double after = to.dot(across);
      if ((before > 0) == (after > 0)) continue;
      const double share = before / (before - after);
      const double distance = score(std::lerp(from.dot(ray), to.dot(ray), share), after - before);
      if (distance < hit.distance) hit = {distance, std::lerp(parameters[i], parameters[i + 1], share)};
    }
  }
  return hit;
}

/// Signed distances along the outward normals at `t`; infinite where they miss. `side` 0 looks both ways.
Values Boundary::normal_lengths(const Values& t, const Boundary& target, double side) const {
  const Points points = curve_->evaluate(t);
  const Points velocities = curve_->evaluate(t, 1);
  // The wall opposite runs the other way, which tells it from the chord that the normal starts on.
  const auto score = [side](double distance, double run) {
    if (side == 0) return std::abs(distance);
    return side * distance > 0 && run < 0 ? side * distance : infinity;
  };
  std::vector<Hit> hits;
  Values reached(t.size());
  for (Index i = 0; i < t.size(); ++i) {
    const Vector velocity = row_of(velocities, i);
    hits.push_back(target.first_hit(row_of(points, i), outward(velocity), velocity.normalized(), score));
    reached[i] = std::isinf(hits[i].distance) ? target.chords_.parameters[0] : hits[i].parameter;
  }

  // One step of Newton's method, along the target's tangent, leads from the chord to the curve.
  constexpr double least_cosine = 0.5;  // at a flatter angle the step would overshoot
  const Points ends = target.curve_->evaluate(reached);
  const Points slopes = target.curve_->evaluate(reached, 1);
  Values lengths = Values::Constant(t.size(), infinity);
  for (Index i = 0; i < t.size(); ++i) {
    if (std::isinf(hits[i].distance)) continue;
    const Vector velocity = row_of(velocities, i);
    const Vector slope = row_of(slopes, i);
    Vector gap = row_of(ends, i) - row_of(points, i);
    if (std::abs(slope.dot(velocity)) > least_cosine * slope.norm() * velocity.norm()) {
      gap -= gap.dot(velocity) / slope.dot(velocity) * slope;
    }
    lengths[i] = std::copysign(gap.norm(), gap.dot(outward(velocity)));
  }
  return lengths;
}

Neck Boundary::shortest_normal(const Boundary& target, double side) const {
  const double least = epsilon * box_.diagonal();
  const auto nearness = [&](const Values& t) -> Values {
    return normal_lengths(t, target, side).cwiseAbs().cwiseMax(least).cwiseInverse();
  };
  const auto [t, value] = maximise(nearness, chords_.parameters);
  const double length = normal_lengths(Values::Constant(1, t), target, side)[0];
  if (value == 0 || std::isinf(length)) return {};
  return {1 / value, curve_->evaluate(t) + length / 2 * outward(curve_->evaluate(t, 1))};
}

/// Between two corners, the shortest way is normal to neither curve.
Neck Boundary::shortest_from_corner(const Boundary& target) const {
  const auto* contour = dynamic_cast<const Contour*>(curve_);
  if (contour == nullptr) return {};
  const Points corners = contour->evaluate(contour->corners());
  Neck neck;
  for (Index i = 0; i < corners.rows(); ++i) {
    const Vector corner = row_of(corners, i);
    if (gap_between({corner, corner}, target.box_) >= neck.width) continue;
    const Vector way = target.way_from(corner);
    if (way.norm() < neck.width) neck = {way.norm(), corner + way / 2};
  }
  return neck;
}

Neck Boundary::own_neck(double side) const { return shortest_normal(*this, side); }

Neck Boundary::neck_to(const Boundary& other) const {
  // The normals at one curve's samples can all miss a much smaller curve, or a sharp tip.
  const Neck there = shortest_normal(other, 0);
  const Neck back = other.shortest_normal(*this, 0);
  const std::array necks{there, back, shortest_from_corner(other), other.shortest_from_corner(*this)};
  return *std::ranges::min_element(necks, {}, &Neck::width);
}

}  // namespace epicycle::detail
