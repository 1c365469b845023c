#include "modelling/nesting.hpp"

#include <algorithm>

#include "forms/curve_crossing.hpp"
#include "modelling/measure.hpp"
#include "numeric/box_tree.hpp"
#include "numeric/check.hpp"

namespace epicycle::detail {
namespace {

using LoopPair = std::pair<std::size_t, std::size_t>;

bool share_a_plane(const Boundary& a, const Boundary& b) {
  // The larger curve fixes its plane better.
  if (a.box().diagonal() < b.box().diagonal()) return share_a_plane(b, a);
  const Vector point = row_of(a.chords().points, 0);
  const double apart = (row_of(b.chords().points, 0) - point).norm();
  const double allowed = plane_slack(a.box().diagonal() + apart, point);
  const Values heights = b.chords().points * a.plane().normal;
  return (heights.array() - point.dot(a.plane().normal)).abs().maxCoeff() <= allowed;
}

/// Nearer than this, the chords could put a point on the wrong side.
double blur_of(const Loop& loop) { return 2 * Boundary::flatness * loop.outline.box().diagonal(); }

std::vector<LoopPair> pairs_within(const std::vector<Loop>& loops, double reach) {
  std::vector<Box> boxes;
  for (const Loop& loop : loops) {
    const Vector margin = Vector::Constant(reach / 2 + 2 * blur_of(loop));
    boxes.push_back({loop.outline.box().low - margin, loop.outline.box().high + margin});
  }
  std::vector<LoopPair> pairs;
  any_overlap(boxes, [&](Index i, Index j) {
    pairs.emplace_back(std::min(i, j), std::max(i, j));
    return false;
  });
  std::ranges::sort(pairs);
  return pairs;
}

void nest(std::vector<Loop>& loops, const std::vector<LoopPair>& pairs) {
  const auto area = [&](std::size_t i) { return std::abs(loops[i].outline.signed_area()); };
  for (auto [outer, inner] : pairs) {
    if (area(outer) < area(inner)) std::swap(outer, inner);
    Loop& loop = loops[inner];
    if (!loops[outer].outline.encloses(row_of(loop.outline.chords().points, 0))) continue;
    ++loop.depth;
    if (!loop.parent || area(outer) < area(*loop.parent)) loop.parent = outer;
  }
}

[[noreturn]] void fail_at_meeting(const std::vector<Object>& objects, std::size_t a, std::size_t b,
                                  const Vector& point) {
  const auto [first, second] = std::minmax(a, b);
  fail("{} and {} cross or touch at {}; move them apart, or take one object at a time",
       object_place(objects[first], first), object_place(objects[second], second), point_text(point));
}

void require_apart(const std::vector<Object>& objects, const std::vector<Loop>& loops) {
  std::vector<const Curve*> curves;
  curves.reserve(loops.size());
  for (const Loop& loop : loops) curves.push_back(&loop.outline.curve());
  if (const auto crossing = find_crossing(curves)) {
    fail_at_meeting(objects, loops[crossing->curves[0]].object, loops[crossing->curves[1]].object,
                    crossing->point);
  }
}

}  // namespace

std::vector<std::vector<Loop>> loops_by_plane(const std::vector<Object>& objects, std::string_view purpose) {
  for (std::size_t i = 0; i < objects.size(); ++i) {
    if (as_curve(objects[i].geometry) != nullptr) continue;
    at_place(object_place(objects[i], i),
             [&] { fail("{} needs a closed plane curve, not a surface", purpose); });
  }
  return loops_of_curves_by_plane(objects, purpose);
}

std::vector<std::vector<Loop>> loops_of_curves_by_plane(const std::vector<Object>& objects,
                                                        std::string_view purpose) {
  std::vector<std::vector<Loop>> planes;
  for (std::size_t i = 0; i < objects.size(); ++i) {
    const Curve* curve = as_curve(objects[i].geometry);
    if (curve == nullptr) continue;
    Loop loop{i, at_place(object_place(objects[i], i), [&] { return Boundary(*curve, purpose); })};
    auto plane = std::ranges::find_if(
        planes, [&](const auto& loops) { return share_a_plane(loops.front().outline, loop.outline); });
    if (plane == planes.end()) plane = planes.emplace(plane);
    plane->push_back(std::move(loop));
  }
  return planes;
}

Nesting nesting_of(const std::vector<Object>& objects, std::vector<Loop> loops, double reach) {
  const std::vector<LoopPair> pairs = pairs_within(loops, reach);
  if (!pairs.empty()) require_apart(objects, loops);
  nest(loops, pairs);
  std::vector<Gap> gaps;
  for (const auto& [i, j] : pairs) {
    const Loop& a = loops[i];
    const Loop& b = loops[j];
    if (a.parent != b.parent && a.parent != j && b.parent != i) continue;
    const double near = reach + 2 * (blur_of(a) + blur_of(b));
    if (!a.outline.may_come_within(near, b.outline.box()) ||
        !b.outline.may_come_within(near, a.outline.box()))
      continue;
    const Neck neck = a.outline.neck_to(b.outline);
    if (neck.width <= std::max(blur_of(a), blur_of(b)))
      fail_at_meeting(objects, a.object, b.object, neck.middle);
    gaps.push_back({i, j, neck, std::max(a.depth, b.depth) % 2 == 1});
  }
  return {std::move(loops), std::move(gaps)};
}

}  // namespace epicycle::detail
