#pragma once

#include <optional>
#include <string>

#include "epicycle/trig_curve.hpp"
#include "fit/tabulated.hpp"

namespace epicycle::detail::point_fit {

/// What the points say of the curve between two neighbours.
struct Side {
  Vector start;
  Vector end;
  /// Unit tangents. On a straight run into a corner, the side's own direction.
  Vector leaving = Vector::Zero();
  Vector arriving = Vector::Zero();
  /// How far from the chord the turning at its ends lets a curve go.
  double bulge = 0;

  double length() const { return (end - start).norm(); }
  double distance(const Vector& point) const;
  /// A plausible point at this share of the way.
  Vector guess(double share) const;
  /// Sets the bulge from the tangents.
  void allow_bulge();
};

/// Where two sides meet, of the circle through their three points.
Vector tangent_between(const Side& before, const Side& after);

/// How far a curve goes from the polygon.
struct Swing {
  double distance = 0;
  double relative = 0;  ///< over the side's length
  double excess = 0;    ///< beyond the side's bulge
  Index side = 0;       ///< of the largest excess
};

/// A series in the outline's own coordinates, and a parameter for each point.
struct Trace {
  Matrix series;
  Values parameters;
};

/// The step in the parameter from point i to the next, round the seam too.
inline double step_after(const Values& t, Index i) {
  return (i + 1 < t.size() ? t[i + 1] : t[0] + two_pi) - t[i];
}

/// The user's points without repeats, about their centroid and at unit size.
class Outline {
 public:
  /// Throws Error unless they are finite, three or more, and not in one line.
  explicit Outline(const Points& given);

  Index count() const { return points_.rows(); }
  const Points& points() const { return points_; }
  /// For each point, its row among those given.
  const std::vector<Index>& given_rows() const { return given_rows_; }
  const Side& side(Index i) const { return sides_[(i + count()) % count()]; }
  /// The user's length of one unit.
  double scale() const { return scale_; }

  /// From 0, with steps in proportion to this power of the sides' lengths.
  Values parameters(double power) const;
  Swing swing(const Tabulated& curve, const Values& t) const;
  /// The largest distance from a point to the whole curve.
  double deviation(const Trace& trace) const;
  /// The point nearest to where the curve crosses itself, unless the polygon crosses itself too.
  std::optional<Index> false_crossing(const Matrix& series) const;
  /// The corner that is fewest points away, if there is any.
  std::optional<Index> corner_near(Index point) const;
  /// Whether over ten points, and over a quarter of all, turn sharply to and fro; then no one corner is to
  /// blame.
  bool zigzags() const;

  /// "point 7 (x, y, z)", as the user gave it.
  std::string name(Index point) const;
  TrigCurve curve(const Matrix& series) const;

 private:
  void estimate_tangents();

  Points points_;
  std::vector<Index> given_rows_;
  std::vector<Side> sides_;
  std::vector<Index> corners_;
  Vector centre_;
  double scale_ = 1;
  Index dimension_;
  bool crosses_ = false;
};

}  // namespace epicycle::detail::point_fit
