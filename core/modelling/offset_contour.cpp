#include "modelling/offset_contour.hpp"

#include <algorithm>

#include "epicycle/outline.hpp"
#include "forms/contour/contour_data.hpp"
#include "forms/curve_crossing.hpp"
#include "modelling/offset_loops.hpp"
#include "numeric/check.hpp"

namespace epicycle {
namespace detail {
namespace {

Vector middle_of(const ParallelStretch& stretch) {
  return stretch.at((stretch.range.low + stretch.range.high) / 2);
}

struct LoopMeasures {
  double length = 0;
  double area = 0;
};

/// Rough, from chords.
LoopMeasures measures_of_loop(const ParallelLoop& loop) {
  LoopMeasures sum;
  for (const ParallelStretch& stretch : loop) {
    const std::vector<double> steps = stretch.steps();
    const Vector hub = loop[0].first();
    for (std::size_t i = 1; i < steps.size(); ++i) {
      const Vector from = stretch.at(steps[i - 1]) - hub;
      const Vector to = stretch.at(steps[i]) - hub;
      sum.length += (to - from).norm();
      sum.area += cross(from, to).z() / 2;
    }
  }
  return sum;
}

/// The offset of one contour at any distance, positive outward.
class ContourOffset {
 public:
  explicit ContourOffset(const Boundary& outline)
      : outline_(outline),
        contour_(dynamic_cast<const Contour&>(outline.curve())),
        outward_(std::copysign(
            1.0, outline.signed_area() * outline.plane().normal.dot(contour_.frame().normal))) {}

  const Plane& frame() const { return contour_.frame(); }
  double size(double distance) const { return outline_.box().diagonal() + 2 * std::max(distance, 0.0); }

  /// Pieces shorter than this are left out, and their neighbours meet. Open CASCADE needs 1e-6 mm.
  double weld(double distance) const {
    constexpr double kernel_edge = 4e-6;
    return std::clamp(kernel_edge, 10 * same_shape * size(distance), 1e-6 * size(distance)) +
           4 * storage_noise * outline_.box().low.norm();
  }

  /// Those that keep their distance from the contour: one, unless the offset vanishes or falls apart.
  /// Round numbers make parallels coincide, or put three through one point. A hair farther out they do not.
  std::vector<ParallelLoop> loops(double distance) const {
    const double hair = 10 * same_shape * size(distance) + 16 * storage_noise * outline_.box().low.norm();
    return loops_at(distance + std::copysign(hair, distance));
  }

  /// For a distance with one loop. It is exact, unless the hair makes a difference.
  ParallelLoop loop(double distance) const {
    const ParallelLoop sure = loops(distance).at(0);
    const std::vector<ParallelLoop> exact = loops_at(distance);
    constexpr double same_length = 1e-4;  // of the size: a hair moves a tangent crossing by its root
    const bool agree = exact.size() == 1 && exact[0].size() == sure.size() &&
                       std::abs(measures_of_loop(exact[0]).length - measures_of_loop(sure).length) <
                           same_length * size(distance);
    return agree ? exact[0] : sure;
  }

  /// How far a point of the plane's own coordinates is from lying on the offset.
  double miss(const Vector& point, double distance) const {
    return outline_.way_from(point_from(frame(), point)).norm() - std::abs(distance);
  }

 private:
  bool too_short(const ParallelStretch& stretch, double distance) const {
    const Vector middle = middle_of(stretch);
    return (middle - stretch.first()).norm() + (stretch.last() - middle).norm() <= weld(distance) / 2;
  }

  bool keeps_distance(const ParallelLoop& loop, double distance) const {
    const auto too_near = [&](const ParallelStretch& each) {
      return miss(middle_of(each), distance) < -weld(distance);
    };
    // A loop that is all but a line or a point is no outline.
    const auto [length, area] = measures_of_loop(loop);
    return std::abs(area) > weld(distance) * length && std::ranges::none_of(loop, too_near);
  }

  std::vector<ParallelLoop> loops_at(double distance) const {
    std::vector<ParallelLoop> found =
        parallel_loops(segments_of(contour_), outward_ * distance, size(distance), weld(distance));
    for (ParallelLoop& loop : found)
      std::erase_if(loop, [&](const ParallelStretch& each) { return too_short(each, distance); });
    std::erase_if(found, [&](const ParallelLoop& loop) { return !keeps_distance(loop, distance); });
    return found;
  }

  const Boundary& outline_;
  const Contour& contour_;
  /// 1 if the outside lies to the right.
  double outward_;
};

/// Between the two loops, where they come closest.
Vector parting_of(const ParallelLoop& a, const ParallelLoop& b) {
  constexpr std::size_t most = 300;  // of each loop's ends: the place is only for a message
  Neck neck;
  for (std::size_t i = 0; i < a.size(); i += 1 + a.size() / most) {
    for (std::size_t j = 0; j < b.size(); j += 1 + b.size() / most) {
      const Vector way = b[j].first() - a[i].first();
      if (way.norm() < neck.width) neck = {way.norm(), a[i].first() + way / 2};
    }
  }
  return neck.middle;
}

Fitted<Contour> contour_along(const ContourOffset& offset, const ParallelLoop& loop, double distance,
                              double tolerance) {
  std::vector<Segment> segments;
  double deviation = 0;
  for (const ParallelStretch& stretch : loop) {
    const auto [segment, miss] = segment_along(stretch, tolerance);
    segments.push_back(segment);
    deviation = std::max(deviation, miss);
  }
  const Contour contour = contour_of(segments, offset.frame());
  // What welding has moved shows at the joints, and within lines and arcs.
  for (const Segment& each : segments_of(contour)) {
    for (const double s : {0.0, 0.01, 0.25, 0.5, 0.75, 0.99})
      deviation = std::max(deviation, std::abs(offset.miss(each.at(s), distance)));
  }
  return {contour, deviation};
}

}  // namespace

OffsetLimit contour_offset_limit(const Boundary& outline, double distance) {
  const ContourOffset offset(outline);
  const auto works = [&](double trial) { return offset.loops(trial).size() == 1; };
  if (distance == 0 || works(distance)) return {};
  // From below, since an offset that has fallen apart is whole again once all parts but one have vanished.
  constexpr int strides = 16;
  constexpr int halvings = 18;  // to about six digits
  const double most = std::copysign(std::min(std::abs(distance), offset.size(0)), distance);
  double good = 0;
  double bad = distance;
  for (int k = 1; k < strides && bad == distance; ++k)
    (works(most * k / strides) ? good : bad) = most * k / strides;
  for (int k = 0; k < halvings; ++k) (works((good + bad) / 2) ? good : bad) = (good + bad) / 2;
  if (good == 0) fail("the contour has no offset as small as {:.3g} mm, since it all but meets itself", bad);

  if (!works(offered_share * good)) return contour_offset_limit(outline, offered_share * good);

  const std::vector<ParallelLoop> parts = offset.loops(bad + (bad - good));
  if (parts.size() < 2) {
    const ParallelLoop last = offset.loops(good).front();
    return {std::abs(good), "vanish at " + point_text(point_from(offset.frame(), last[0].first()))};
  }
  return {std::abs(good),
          "run into itself at " + point_text(point_from(offset.frame(), parting_of(parts[0], parts[1])))};
}

Fitted<Contour> contour_offset_within_limit(const Boundary& outline, double distance,
                                            std::optional<double> tolerance, double room) {
  if (tolerance) require_positive(*tolerance, "the tolerance");
  const ContourOffset offset(outline);
  if (distance == 0) return {dynamic_cast<const Contour&>(outline.curve())};
  const ParallelLoop loop = offset.loop(distance);
  const double size = offset.size(distance);
  const double allowed = tolerance.value_or(std::max(usual_offset_share * size, 2 * offset.weld(distance)));
  double aim = std::min({allowed / 2, room, coarsest_offset_share * size});
  for (int attempt = 0;; ++attempt, aim /= offset_tightening) {
    Fitted<Contour> result = contour_along(offset, loop, distance, aim);
    const auto crossing = find_crossing({&result.form});
    if (!crossing && result.deviation <= allowed) return result;
    if (attempt < offset_retries) continue;
    if (crossing)
      require_within({std::abs(distance), "run into itself at " + point_text(crossing->point)}, distance);
    const double needed = rounded_up_for_message(2 * result.deviation);
    fail(out_of_reach("tolerance", needed),
         "the offset has details too small for an edge, and so misses {:.3g} mm; a tolerance of {:.2g} mm "
         "can be met",
         allowed, needed);
  }
}

}  // namespace detail

Fitted<Contour> offset_contour(const Contour& contour, double distance, std::optional<double> tolerance) {
  detail::require_within({}, distance);
  const detail::Boundary outline(contour, "an offset");
  detail::require_within(detail::contour_offset_limit(outline, distance), distance);
  return detail::contour_offset_within_limit(outline, distance, tolerance);
}

}  // namespace epicycle
