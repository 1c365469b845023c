#include "fit/contour/ring.hpp"

#include <algorithm>

#include "fit/point_outline.hpp"

namespace epicycle::detail::contour_fit {
namespace {

std::vector<Vector> some_points(const Ring& ring, Run run, Index most_points) {
  const Index steps = std::min(run.steps(), most_points - 1);
  std::vector<Vector> points;
  points.reserve(steps + 1);
  for (Index k = 0; k <= steps; ++k) points.push_back(ring[run.first + run.steps() * k / steps]);
  return points;
}

bool follow_in_order(const Round& round, const std::vector<Vector>& points, double tolerance) {
  double travelled = 0;
  double farthest = 0;
  for (std::size_t i = 0; i < points.size(); ++i) {
    if (!(std::abs(round.distance(points[i])) <= tolerance)) return false;
    if (i == 0) continue;
    const double step = (points[i] - points[i - 1]).dot(round.heading((points[i] + points[i - 1]) / 2));
    farthest = std::max(farthest, travelled += step);
    if (travelled < farthest - 2 * tolerance || std::abs(step * round.curvature()) > polygon_turn)
      return false;
  }
  return travelled > 0 && travelled * std::abs(round.curvature()) < two_pi;
}

}  // namespace

double Ring::length(Run run) const {
  double sum = 0;
  for (Index i = run.first; i < run.last; ++i) sum += length(i);
  return sum;
}

double Ring::turn(Index i) const {
  return std::atan2(cross(side(i - 1), side(i)).norm(), side(i - 1).dot(side(i)));
}

Round Round::through(const Vector& start, const Vector& end, double angle) {
  const Segment arc(start, end, angle);
  Round round;
  round.origin_ = start;
  round.square_ = -std::sin(angle / 2) / (end - start).norm();
  round.slope_ = to_the_left(arc.heading(0));
  return round;
}

std::optional<Round> Round::along(const Ring& ring, Run run, bool straight, double tolerance,
                                  Index most_points) {
  const std::vector<Vector> points = some_points(ring, run, most_points);
  straight = straight || points.size() == 2;
  Round round;
  round.origin_ = points[points.size() / 2];
  const Vector along =
      straight ? Vector((points.back() - points.front()).normalized())
               : point_fit::tangent_between({points.front(), round.origin_}, {round.origin_, points.back()});
  // In axes at a point of the curve, y = level + lean·x + bend·(x² + y²) holds lines and circles alike.
  Matrix terms(points.size(), 3);
  for (Index i = 0; i < terms.rows(); ++i) {
    const Vector q = points[i] - round.origin_;
    terms.row(i) << q.dot(along), straight ? 0 : q.squaredNorm(), q.dot(to_the_left(along));
  }
  const Vector mean = terms.colwise().mean();
  terms.rowwise() -= mean.transpose();
  const auto sum = [&](int a, int b) { return terms.col(a).dot(terms.col(b)); };
  const double bend = straight ? 0
                               : (sum(0, 0) * sum(1, 2) - sum(0, 1) * sum(0, 2)) /
                                     (sum(0, 0) * sum(1, 1) - sum(0, 1) * sum(0, 1));
  const double lean = (sum(0, 2) - bend * sum(0, 1)) / sum(0, 0);
  const double level = mean[2] - lean * mean[0] - bend * mean[1];
  const double scale = std::sqrt(1 + lean * lean - 4 * level * bend);
  round.square_ = -bend / scale;
  round.slope_ = (to_the_left(along) - lean * along) / scale;
  round.level_ = -level / scale;
  return follow_in_order(round, points, tolerance) ? std::optional(round) : std::nullopt;
}

double Round::distance(const Vector& point) const {
  const Vector q = point - origin_;
  return 2 * (square_ * q.squaredNorm() + slope_.dot(q) + level_) / (1 + (2 * square_ * q + slope_).norm());
}

Vector Round::heading(const Vector& point) const {
  return -to_the_left(2 * square_ * (point - origin_) + slope_).normalized();
}

Run RunGrower::towards(Run run, Index limit) const {
  const bool forward = limit > run.last;
  const auto grown = [&](Index by) {
    return forward ? Run{run.first, run.last + by} : Run{run.first - by, run.last};
  };
  const auto holds = [&](Index by) {
    return Round::along(ring, grown(by), straight, tolerance, most_points).has_value();
  };
  const Index room = std::min(forward ? limit - run.last : run.first - limit, ring.count() - 1 - run.steps());
  Index good = 0;
  Index bad = room + 1;
  for (Index by = 1; by < bad; by *= 2) (holds(by) ? good : bad) = by;
  while (bad - good > 1) {
    const Index middle = (good + bad) / 2;
    (holds(middle) ? good : bad) = middle;
  }
  return grown(good);
}

}  // namespace epicycle::detail::contour_fit
