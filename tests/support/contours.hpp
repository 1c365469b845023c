#pragma once

#include <vector>

#include "epicycle/contour.hpp"
#include "support/support.hpp"

namespace epicycle::test {

inline Points plane_points(const std::vector<std::pair<double, double>>& list) {
  Points points(list.size(), 2);
  for (Eigen::Index i = 0; i < points.rows(); ++i) points.row(i) << list[i].first, list[i].second;
  return points;
}

inline Contour::Piece cubic_piece(const Points& poles) {
  return {.spline = NurbsCurve{{3, Values{{0.0, 1.0}}, {4, 4}}, poles}};
}

/// From the origin, with its corners rounded to this radius.
inline Contour rounded_rectangle(double width, double height, double r) {
  if (r == 0) return Contour::from_polygon(plane_points({{0, 0}, {width, 0}, {width, height}, {0, height}}));
  const double x = width - r;
  const double y = height - r;
  return Contour::from_polygon(
      plane_points({{r, 0}, {x, 0}, {width, r}, {width, y}, {x, height}, {r, height}, {0, y}, {0, r}}),
      Values{{0, 1, 0, 1, 0, 1, 0, 1}} * pi / 2);
}

/// Lines, arcs and cubics round the origin, within about the unit circle. Some cubics stand still at an end,
/// as drawn ones do. It may cross itself, though seldom.
inline Contour random_contour(Random& random, bool cubics = true) {
  const int count = random.integer(3, 9);
  Points corners(count, 2);
  for (int k = 0; k < count; ++k) {
    const double angle = 2 * pi * (k + random.real(-0.2, 0.2)) / count;
    corners.row(k) = random.real(0.6, 1) * Eigen::RowVector2d(std::cos(angle), std::sin(angle));
  }
  std::vector<Contour::Piece> pieces;
  for (int k = 0; k < count; ++k) {
    const int kind = random.integer(0, cubics ? 2 : 1);
    pieces.push_back({{corners(k, 0), corners(k, 1), 0}, kind == 1 ? random.real(-0.6, 1.4) : 0});
    if (kind < 2) continue;
    const Eigen::RowVector2d chord = corners.row((k + 1) % count) - corners.row(k);
    Points poles = 0.15 * chord.norm() * random.points(4, 2);
    for (int i = 1; i < 3; ++i) poles.row(i) += corners.row(k) + i * chord / 3;
    poles.row(0) = corners.row(k);
    poles.row(3) = corners.row((k + 1) % count);
    if (random.integer(0, 3) == 0) poles.row(1) = poles.row(0);
    pieces.back() = cubic_piece(poles);
  }
  const Contour contour = Contour::from_pieces(pieces);
  return random.integer(0, 1) == 0 ? contour : contour.reversed();
}

/// By brute force, to the closed polygon of these points.
inline double distance_to_polygon(const Points& polygon, const Vector& point) {
  const double* x = polygon.col(0).data();
  const double* y = polygon.col(1).data();
  const double px = point.x();
  const double py = point.y();
  double least = 1e300;
  for (Eigen::Index count = polygon.rows(), i = 0, j = count - 1; i < count; j = i++) {
    const double dx = x[j] - x[i];
    const double dy = y[j] - y[i];
    const double share =
        std::fmax(0, std::fmin(1, ((px - x[i]) * dx + (py - y[i]) * dy) / (dx * dx + dy * dy)));
    least = std::fmin(least, std::hypot(x[i] + share * dx - px, y[i] + share * dy - py));
  }
  return least;
}

/// With a vertex at each joint.
inline Points polygon_of(const Contour& contour, int steps) {
  return contour.sample(steps * static_cast<int>(contour.domain().high));
}

/// A letter for each piece: l, a or s.
inline std::string kinds_of(const Contour& contour) {
  std::string kinds;
  for (const Contour::Piece& piece : contour.pieces())
    kinds += piece.spline ? 's' : piece.angle != 0 ? 'a' : 'l';
  return kinds;
}

}  // namespace epicycle::test
