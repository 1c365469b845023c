#include "fit/outline_warnings.hpp"

#include <algorithm>

#include "forms/curve_crossing.hpp"
#include "numeric/check.hpp"

namespace epicycle::detail::contour_fit {
namespace {

/// A gear has a gap on every flank, and a warning for each would hide all else.
std::vector<std::string> first_few(std::vector<std::string> warnings) {
  constexpr std::size_t most = 4;
  if (warnings.size() <= most + 1) return warnings;
  const std::size_t more = warnings.size() - most;
  warnings.resize(most);
  warnings.push_back(fmt::format("the same holds for {} more gaps", more));
  return warnings;
}

std::string gap_text(const PointWarnings& points, Index gap) {
  return fmt::format("the gap of {:.4g} mm from {} to {}", points.ring.length(gap), points.name(gap),
                     points.name(points.ring.wrapped(gap + 1)));
}

}  // namespace

double bulge_between(const Polyline& curve, const Vector& start, const Vector& end) {
  const Index chords = curve.points.rows() - 1;
  const auto nearest_chord = [&](const Vector& point) {
    constexpr double opposite = -0.9;  // the cosine of the other side of a thin edge
    std::pair<double, Index> nearest{infinity, 0};
    for (Index i = 0; i < chords; ++i) {
      const Vector from = row_of(curve.points, i);
      const Vector to = row_of(curve.points, i + 1);
      if ((to - from).dot(end - start) > opposite * (to - from).norm() * (end - start).norm())
        nearest = std::min(nearest, {distance_to_chord(point, from, to), i});
    }
    return nearest.second;
  };
  const Index last = nearest_chord(end);
  double bulge = 0;
  for (Index i = nearest_chord(start); i != last;) {
    i = (i + 1) % chords;
    bulge = std::max(bulge, distance_to_chord(row_of(curve.points, i), start, end));
  }
  return bulge;
}

std::optional<std::string> PointWarnings::of_disorder() const {
  // Noise turns back over short ways, and is the tolerance's to smooth.
  const auto turns_by = [&](Index i, double angle) {
    return ring.turn(i) > angle && std::min(ring.length(i - 1), ring.length(i)) > 4 * tolerance;
  };
  constexpr double hairpin = 2.6;  // radians; two points of a smooth curve in the wrong order make two
  std::vector<Index> reversals;
  std::optional<Index> swapped;
  Points points(ring.count(), 3);
  for (Index i = 0; i < ring.count(); ++i) {
    points.row(i) = ring[i];
    if (turns_by(i, 2 * pi / 3)) reversals.push_back(i);
    const bool amid_curve = ring.turn(i - 1) < polygon_turn && ring.turn(i + 2) < polygon_turn;
    if (!swapped && amid_curve && turns_by(i, hairpin) && turns_by(i + 1, hairpin)) swapped = i;
  }
  // A star or a saw turns back as often, but in its plane it does not cross itself.
  const auto planar = [&] {
    const Vector normal = cross(ring.side(reversals[0] - 1), ring.side(reversals[0])).normalized();
    const Values heights = points * normal;
    return heights.maxCoeff() - heights.minCoeff() <= 2 * tolerance;
  };
  if (std::ssize(reversals) >= std::max<Index>(3, ring.count() / 4) &&
      (!planar() || find_polygon_crossing(points))) {
    return fmt::format(
        "the points run back and forth, at {} and {} more places; they must be in order along the outline",
        name(reversals[0]), reversals.size() - 1);
  }
  if (!swapped) return std::nullopt;
  return fmt::format("the points run back from {} to {}; they must be in order along the outline",
                     name(*swapped), name(ring.wrapped(*swapped + 1)));
}

std::optional<std::string> PointWarnings::of_open_end(const std::set<Index>& gaps) const {
  const Index last = ring.count() - 1;
  double longest = 0;
  for (Index i = 0; i < last; ++i) longest = std::max(longest, ring.length(i));
  const bool doubles_back = std::max(ring.turn(last), ring.turn(0)) > polygon_turn;
  if (!gaps.contains(last) && !(doubles_back && ring.length(last) > 2 * longest)) return std::nullopt;
  return fmt::format("the points may not close: the curve bridges {}", gap_text(*this, last));
}

std::vector<std::string> PointWarnings::of_straight_gaps(const std::set<Index>& gaps) const {
  std::vector<std::string> warnings;
  warnings.reserve(gaps.size());
  for (const Index gap : gaps) {
    warnings.push_back(fmt::format("{} is taken as straight; check that {}", gap_text(*this, gap),
                                   gap + 1 == ring.count()
                                       ? "the points close, and that none is missing there"
                                       : "no point is missing there"));
  }
  return first_few(warnings);
}

std::vector<std::string> PointWarnings::of_bulges(const Curve& curve, const std::set<Index>& gaps,
                                                  std::string_view remedy) const {
  if (gaps.empty()) return {};
  const Polyline chords = flattened(curve, bulge_flatness);
  std::vector<std::string> warnings;
  for (const Index gap : gaps) {
    const double bulge = bulge_between(chords, ring[gap], ring[gap + 1]);
    if (bulge <= tolerance) continue;
    warnings.push_back(
        fmt::format("the curve bulges by {:.3g} mm across {}{}; {}", bulge, gap_text(*this, gap),
                    gap + 1 == ring.count() ? ", where the points may not close" : "", remedy));
  }
  return first_few(warnings);
}

}  // namespace epicycle::detail::contour_fit
