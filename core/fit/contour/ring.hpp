#pragma once

#include <optional>
#include <vector>

#include "forms/contour/segment.hpp"

/// From the points of an outline to a contour: first its gaps and corners, then the lines and arcs between
/// them, and last a spline for what is left.
namespace epicycle::detail::contour_fit {

/// Points from the first to the last. Indices count on round the ring.
struct Run {
  Index first = 0;
  Index last = 0;

  Index steps() const { return last - first; }
};

/// The distinct points of a closed outline. Side i runs from point i to the next.
struct Ring {
  std::vector<Vector> points;

  Index count() const { return std::ssize(points); }
  Index wrapped(Index i) const { return (i % count() + count()) % count(); }
  const Vector& operator[](Index i) const { return points[wrapped(i)]; }
  Vector side(Index i) const { return (*this)[i + 1] - (*this)[i]; }
  double length(Index i) const { return side(i).norm(); }
  double length(Run run) const;
  /// At point i, from 0 to π.
  double turn(Index i) const;
};

/// In radians, from one side to the next. With under seven points to a turn, a polygon is likelier than a
/// curve.
inline constexpr double polygon_turn = 0.9;

/// A line or a circle of the xy plane, with a direction.
class Round {
 public:
  /// Through both ends, and turning by this angle between them.
  static Round through(const Vector& start, const Vector& end, double angle);
  /// By least squares, on at most `most_points` of the run. Empty unless they follow it in order, within the
  /// tolerance, and closely enough to show a curve.
  static std::optional<Round> along(const Ring& ring, Run run, bool straight, double tolerance,
                                    Index most_points = std::numeric_limits<Index>::max());

  /// Positive to the left.
  double distance(const Vector& point) const;
  /// The unit tangent abreast of a point.
  Vector heading(const Vector& point) const;
  double curvature() const { return -2 * square_; }

 private:
  /// square·|q|² + slope·q + level is 0 at q = point − origin, and its gradient there has length 1.
  Vector origin_ = Vector::Zero();
  double square_ = 0;
  Vector slope_ = Vector::UnitY();
  double level_ = 0;
};

/// Lengthens a run as far as it stays on one line or circle.
struct RunGrower {
  const Ring& ring;
  bool straight = false;
  double tolerance = 0;
  Index most_points = std::numeric_limits<Index>::max();

  /// At its last point if `limit` lies beyond that, and else at its first.
  Run towards(Run run, Index limit) const;
};

}  // namespace epicycle::detail::contour_fit
