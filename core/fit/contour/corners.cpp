#include <algorithm>
#include <array>
#include <numeric>

#include "fit/contour/breaks.hpp"
#include "forms/polyline.hpp"

namespace epicycle::detail::contour_fit {
namespace {

/// In radians. A lesser turn is left to a spline, or to two lines that meet.
constexpr double least_found_corner = 0.05;
/// In radians: what marks a corner when the direction is known on one side only.
constexpr double one_sided_turn = 0.5;
/// In tolerances. Over a shorter way, the points' own errors can make any direction.
constexpr double telling_length = 4;

/// The vertices of a polygon within the tolerance (Douglas and Peucker 1973), and the ends of all long sides.
std::set<Index> corner_candidates(const Ring& ring, double tolerance) {
  const auto farthest_from = [&](const Vector& place) {
    return std::ranges::max_element(ring.points, {}, [&](const Vector& p) { return (p - place).norm(); }) -
           ring.points.begin();
  };
  const Index start = farthest_from(ring[farthest_from(ring[0])]);
  std::set<Index> kept{start};
  for (std::vector<Run> open{{start, start + ring.count()}}; !open.empty();) {
    const Run run = open.back();
    open.pop_back();
    std::pair<double, Index> worst{tolerance, -1};
    for (Index i = run.first + 1; i < run.last; ++i)
      worst = std::max(worst, {distance_to_chord(ring[i], ring[run.first], ring[run.last]), i});
    if (worst.second < 0) continue;
    kept.insert(ring.wrapped(worst.second));
    open.insert(open.end(), {{run.first, worst.second}, {worst.second, run.last}});
  }
  for (Index i = 0; i < ring.count(); ++i) {
    if (ring.length(i) > telling_length * tolerance) kept.insert({i, ring.wrapped(i + 1)});
  }
  return kept;
}

/// The outline's direction at a point, as the points on one side tell it, and how far off that may be.
struct Bearing {
  Vector heading = Vector::Zero();
  double doubt = pi;
  double curvature = 0;
};

class CornerTest {
 public:
  CornerTest(const Ring& ring, const std::set<Index>& gaps, const std::set<Index>& known, double tolerance)
      : ring_(ring), gaps_(gaps), walls_(known), tolerance_(tolerance) {
    for (const Index gap : gaps) walls_.insert({gap, ring.wrapped(gap + 1)});
  }

  bool holds_at(Index i) const {
    const Bearing before = bearing(i, -1);
    const Bearing after = bearing(i, 1);
    const double jump = std::abs(turn_between(before.heading, after.heading));
    if (gaps_.contains(i) || gaps_.contains(ring_.wrapped(i - 1)))
      return jump > std::min(before.doubt + after.doubt, one_sided_turn);
    // Past a tangent joint, points stay near the earlier line or circle until they have turned this far.
    const double overrun = 2 * std::sqrt(tolerance_ * std::abs(before.curvature - after.curvature));
    return jump > std::max(before.doubt + after.doubt + overrun, least_found_corner) ||
           departs(i, before, 1) || departs(i, after, -1);
  }

 private:
  /// How many steps lead to the next corner or gap.
  Index room(Index i, Index way) const {
    if (walls_.empty()) return ring_.count() - 1;
    auto wall = way > 0 ? walls_.upper_bound(i) : walls_.lower_bound(i);
    if (way > 0 && wall == walls_.end()) wall = walls_.begin();
    if (way < 0) wall = std::prev(wall == walls_.begin() ? walls_.end() : wall);
    return *wall == i ? ring_.count() - 1 : ring_.wrapped(way * (*wall - i));
  }

  /// From 0 to 1. A line passes through any two clusters of points, and a circle through any three. So the
  /// longest side, or the two longest, confirm nothing.
  double spread(Run run, int free_sides) const {
    constexpr Index many = 64;  // so many points are seldom all in clusters
    if (run.steps() > many) return 1;
    std::vector<double> sides;
    for (Index i = run.first; i < run.last; ++i) sides.push_back(ring_.length(i));
    std::ranges::sort(sides);
    const double rest = std::accumulate(sides.begin(), sides.end() - free_sides, 0.0);
    return std::min(1.0, (free_sides + 1) * rest / ring_.length(run));
  }

  /// From a line or a circle on which more points lie than it takes to fix it.
  Bearing fitted_bearing(Index i, Index way, bool straight) const {
    constexpr Index enough_points = 64;
    const Run run =
        RunGrower{ring_, straight, tolerance_, enough_points}.towards({i, i}, i + way * room(i, way));
    if (run.steps() < (straight ? 2 : 3)) return {};
    const auto round = Round::along(ring_, run, straight, tolerance_, enough_points);
    if (!round) return {};
    // By Markov's inequality, a parabola within ±e over a length l has a slope up to 8e/l; a cubic, 18e/l.
    const double length = std::max((ring_[run.last] - ring_[run.first]).norm(),
                                   (ring_[(run.first + run.last) / 2] - ring_[i]).norm());
    return {round->heading(ring_[i]),
            (straight ? 10 : 20) * tolerance_ / (length * spread(run, straight ? 1 : 2)), round->curvature()};
  }

  /// From the circle through the next two points. It is in doubt as far as the bend changes from there on.
  Bearing extrapolated_bearing(Index i, Index way) const {
    const auto chord = [&](Index k) -> Vector { return ring_[i + way * (k + 1)] - ring_[i + way * k]; };
    const double length = chord(0).norm();
    const auto lean = [&](Index k) {
      return turn_between(chord(k - 1), chord(k)) * length / (chord(k - 1).norm() + chord(k).norm());
    };
    const Vector direction = static_cast<double>(way) * chord(0) / length;
    const Index steps = room(i, way);
    // A lone side could be any arc, unless it is a gap.
    if (steps == 1)
      return {direction, gaps_.contains(ring_.wrapped(way > 0 ? i : i - 1)) ? 2 * tolerance_ / length : pi};
    const Vector heading = std::cos(lean(1)) * direction - std::sin(lean(1)) * to_the_left(direction);
    constexpr double quickening = 5;  // towards an airfoil's nose, the bend grows about so much at each point
    const double change = steps == 2 ? 0 : std::abs(lean(1) - lean(2));
    return {heading,
            std::abs(lean(1)) + quickening * change + 4 * tolerance_ / std::min(length, chord(1).norm()),
            static_cast<double>(2 * way) * lean(1) / length};
  }

  Bearing bearing(Index i, Index way) const {
    const std::array all{extrapolated_bearing(i, way), fitted_bearing(i, way, true),
                         fitted_bearing(i, way, false)};
    Bearing best = *std::ranges::min_element(all, {}, &Bearing::doubt);
    best.curvature = (all.back().doubt < pi ? all.back() : best).curvature;
    return best;
  }

  /// Whether the outline leaves the known direction sharply, on the side that `way` leads to.
  bool departs(Index i, const Bearing& known, Index way) const {
    constexpr Index most_steps = 1000;  // bounds the work where points crowd
    for (Index k = 1; k < std::min(ring_.count(), most_steps); ++k) {
      const Vector onward = static_cast<double>(way) * (ring_[i + way * k] - ring_[i]);
      if (onward.norm() < telling_length * tolerance_) continue;
      // A long side of a curve leaves its tangent too; this allows for three times the known bend.
      const double lean = 1.5 * std::abs(known.curvature) * onward.norm() + 2 * tolerance_ / onward.norm();
      return std::abs(turn_between(known.heading, onward)) > one_sided_turn + 2 * known.doubt + lean;
    }
    return false;
  }

  const Ring& ring_;
  const std::set<Index>& gaps_;
  /// No run is followed past these.
  std::set<Index> walls_;
  double tolerance_;
};

/// How far corner i stands out from the way that leads to the next one. `way` points away from that one.
double prominence(const Ring& ring, Index i, Index next, Index way, double tolerance) {
  Index behind = i + way;
  while (std::abs(behind - i) < ring.count() / 2 &&
         (ring[behind] - ring[i]).norm() < telling_length * tolerance)
    behind += way;
  const double height = distance_to_chord(ring[i], ring[behind], ring[next]);
  constexpr double sparse_gain = 10;  // sparse points are seldom noisy, and may mean an edge that short
  return behind == i + way && ring.turn(i) > polygon_turn ? sparse_gain * height : height;
}

/// A point just before a corner looks like one too. Drops each that lies on the way to its neighbour.
void drop_forerunners(const Ring& ring, std::set<Index>& corners, double tolerance) {
  for (bool dropped = true; std::exchange(dropped, false);) {
    const std::vector<Index> all(corners.begin(), corners.end());
    for (std::size_t k = 0; k < all.size() && corners.size() > 1; ++k) {
      const Index a = all[k];
      const Index b = k + 1 < all.size() ? all[k + 1] : all[0] + ring.count();
      const bool near = (ring[a] - ring[b]).norm() < 2 * telling_length * tolerance &&
                        (ring[a] - ring[(a + b) / 2]).norm() < 2 * telling_length * tolerance;
      if (!near || !corners.contains(a) || !corners.contains(ring.wrapped(b))) continue;
      const auto least = std::min(std::pair(prominence(ring, a, b, -1, tolerance), a),
                                  std::pair(prominence(ring, b, a, 1, tolerance), b));
      if (least.first > tolerance) continue;
      corners.erase(ring.wrapped(least.second));
      dropped = true;
    }
  }
}

}  // namespace

std::set<Index> corners_in(const Ring& ring, const std::set<Index>& gaps, double tolerance) {
  const std::set<Index> candidates = corner_candidates(ring, tolerance);
  std::set<Index> corners;
  // A corner clouds the view from its neighbours, until it is known.
  for (int pass = 0; pass < 2 && (pass == 0 || !corners.empty()); ++pass) {
    const CornerTest test(ring, gaps, corners, tolerance);
    for (const Index i : candidates) {
      if (!corners.contains(i) && test.holds_at(i)) corners.insert(i);
    }
  }
  drop_forerunners(ring, corners, tolerance);
  return corners;
}

std::set<Index> polygon_corners_in(const Ring& ring, const std::set<Index>& corners, double tolerance) {
  const auto sharp = [&](Index i) {
    return ring.turn(i) > polygon_turn &&
           std::min(ring.length(i - 1), ring.length(i)) > 2 * telling_length * tolerance;
  };
  const auto stops_curve = [&](Index i) { return sharp(i) || corners.contains(ring.wrapped(i)); };
  std::set<Index> found;
  for (Index i = 0; i < ring.count(); ++i) {
    if (sharp(i) && (stops_curve(i - 1) || stops_curve(i + 1))) found.insert(i);
  }
  return found;
}

}  // namespace epicycle::detail::contour_fit
