#include "fit/point_outline.hpp"

#include <algorithm>
#include <cmath>

#include "forms/curve_crossing.hpp"
#include "forms/polyline.hpp"
#include "numeric/check.hpp"
#include "numeric/tolerances.hpp"
#include "numeric/wide.hpp"

namespace epicycle::detail::point_fit {
namespace {

// What counts as a corner. These are choices: lower ones take noise for corners, and higher ones round them.
constexpr double sharp_turn = 0.5;     // radians
constexpr double corner_contrast = 6;  // over the turns at the next two points
/// Of a side's length: room for a curve along a straight run, and less than a half circle at a sharp turn.
constexpr Interval bulge_share{0.002, 0.3};

/// The rows that differ from the one before by more than rounding.
std::vector<Index> unrepeated_rows(const Points& points) {
  std::vector<Index> rows;
  if (points.rows() == 0) return rows;
  const double same = same_shape * diagonal_of(points) + 4 * epsilon * points.cwiseAbs().maxCoeff();
  const auto repeats = [&](Index i, Index j) {
    return (row_of(points, i) - row_of(points, j)).norm() <= same;
  };
  for (Index i = 0; i < points.rows(); ++i) {
    if (rows.empty() || !repeats(i, rows.back())) rows.push_back(i);
  }
  while (rows.size() > 1 && repeats(rows.back(), 0)) rows.pop_back();
  return rows;
}

/// For points about their centroid.
double distance_from_a_line(const Points& points) {
  Index farthest = 0;
  points.rowwise().squaredNorm().maxCoeff(&farthest);
  const Vector along = row_of(points, farthest).normalized();
  double largest = 0;
  for (Index i = 0; i < points.rows(); ++i)
    largest = std::max(largest, cross(row_of(points, i), along).norm());
  return largest;
}

double angle_between(const Vector& a, const Vector& b) { return std::atan2(cross(a, b).norm(), a.dot(b)); }

}  // namespace

double Side::distance(const Vector& point) const { return distance_to_chord(point, start, end); }

Vector Side::guess(double share) const {
  const double rest = 1 - share;
  return start + share * share * (3 - 2 * share) * (end - start) +
         length() * share * rest * (rest * leaving - share * arriving);
}

void Side::allow_bulge() {
  // Half as much again as the sagitta of an arc with these tangents.
  const double share = (angle_between(leaving, end - start) + angle_between(arriving, end - start)) * 3 / 16;
  bulge = length() * std::clamp(share, bulge_share.low, bulge_share.high);
}

Vector tangent_between(const Side& before, const Side& after) {
  return (after.length() * (before.end - before.start).normalized() +
          before.length() * (after.end - after.start).normalized())
      .normalized();
}

Outline::Outline(const Points& given) : dimension_(given.cols()) {
  if (given.rows() > 0) require_points(given, "points");
  given_rows_ = unrepeated_rows(given);
  if (given_rows_.size() < 3) {
    fail("a closed curve needs at least 3 distinct points, not {}", given_rows_.size());
  }
  points_.resize(std::ssize(given_rows_), 3);
  for (Index i = 0; i < count(); ++i) points_.row(i) = row_of(given, given_rows_[i]);
  centre_ = points_.colwise().mean();
  points_.rowwise() -= centre_.transpose();
  scale_ = points_.rowwise().norm().maxCoeff();
  points_ /= scale_;
  if (distance_from_a_line(points_) <= same_shape + 8 * epsilon * centre_.norm() / scale_) {
    fail("the points lie in one straight line, so they outline no closed curve");
  }
  estimate_tangents();
  crosses_ = find_polygon_crossing(points_).has_value();
}

void Outline::estimate_tangents() {
  const Index n = count();
  for (Index i = 0; i < n; ++i) {
    const Vector start = row_of(points_, i);
    const Vector end = row_of(points_, (i + 1) % n);
    sides_.push_back({start, end, (end - start).normalized(), (end - start).normalized(), 0});
  }
  Values turns(n);
  for (Index i = 0; i < n; ++i) turns[i] = angle_between(side(i - 1).arriving, side(i).leaving);
  Values bends(n);
  for (Index i = 0; i < n; ++i) bends[i] = turns[i] / (side(i - 1).length() + side(i).length());
  const auto stands_out = [n](const Values& values, Index i, Index way) {
    return values[i] > corner_contrast * std::max(values[(i + n + way) % n], values[(i + n + 2 * way) % n]);
  };
  // A corner is a sharp turn at the end of a run that hardly turns, in all or for its length.
  const auto ends_run = [&](Index i, Index way) {
    return turns[i] > sharp_turn && stands_out(turns, i, way) && stands_out(bends, i, way);
  };
  for (Index i = 0; i < n; ++i) {
    Side& before = sides_[(i + n - 1) % n];
    Side& after = sides_[i];
    const Vector tangent = tangent_between(before, after);
    if (!ends_run(i, -1)) before.arriving = tangent;
    if (!ends_run(i, 1)) after.leaving = tangent;
    if (ends_run(i, -1) || ends_run(i, 1)) corners_.push_back(i);
  }
  for (Side& each : sides_) each.allow_bulge();
}

Values Outline::parameters(double power) const {
  Values t(count());
  Wide sum = 0;
  for (Index i = 0; i < count(); ++i) {
    t[i] = static_cast<double>(sum);
    sum += std::pow(side(i).length(), power);
  }
  return t * static_cast<double>(two_pi / sum);
}

Swing Outline::swing(const Tabulated& curve, const Values& t) const {
  Swing swing;
  for (Index i = 0; i < count(); ++i) {
    const double step = step_after(t, i);
    const int pieces = 2 * (1 + static_cast<int>(std::abs(step) * (2 * curve.degree() + 20)));
    double distance = 0;
    for (int k = 1; k < pieces; ++k) {
      distance = std::max(distance, side(i).distance(curve.point(t[i] + step * k / pieces)));
    }
    swing.distance = std::max(swing.distance, distance);
    swing.relative = std::max(swing.relative, distance / side(i).length());
    if (distance - side(i).bulge > swing.excess) {
      swing.excess = distance - side(i).bulge;
      swing.side = i;
    }
  }
  return swing;
}

double Outline::deviation(const Trace& trace) const {
  const Tabulated curve(trace.series);
  std::vector<std::pair<double, Index>> misses;
  misses.reserve(count());
  for (Index i = 0; i < count(); ++i) {
    misses.emplace_back(curve.foot(row_of(points_, i), trace.parameters[i]).distance, i);
  }
  std::sort(misses.rbegin(), misses.rend());
  if (misses.front().first < same_point) return misses.front().first;
  // Another stretch of the curve may be nearer than a point's own.
  double largest = 0;
  for (const auto& [miss, i] : misses) {
    if (miss <= largest) break;
    largest = std::max(largest, std::min(miss, curve.distance(row_of(points_, i))));
  }
  return largest;
}

std::optional<Index> Outline::false_crossing(const Matrix& series) const {
  if (crosses_) return std::nullopt;
  std::optional<Vector> place;
  constexpr Index searched_degree = 1000;  // the full search costs its square
  if (degree_of(series) > searched_degree) {
    place = find_polygon_crossing(synthesise(series, QuickGrid(degree_of(series)).size()));
  } else {
    const TrigCurve unit = TrigCurve::from_polygon(series, Basis::fourier);
    if (const auto crossing = find_crossing({&unit})) place = crossing->point;
  }
  if (!place) return std::nullopt;
  Index nearest = 0;
  (points_.rowwise() - place->transpose()).rowwise().squaredNorm().minCoeff(&nearest);
  return nearest;
}

std::optional<Index> Outline::corner_near(Index point) const {
  if (corners_.empty()) return std::nullopt;
  return *std::ranges::min_element(corners_, {}, [&](Index corner) {
    return std::min(std::abs(corner - point), count() - std::abs(corner - point));
  });
}

bool Outline::zigzags() const {
  const auto chord = [&](Index i) -> Vector { return side(i).end - side(i).start; };
  Index reversals = 0;
  for (Index i = 0; i < count(); ++i) {
    const bool turns_back = cross(chord(i - 1), chord(i)).dot(cross(chord(i), chord(i + 1))) < 0;
    if (turns_back && angle_between(chord(i - 1), chord(i)) > sharp_turn) ++reversals;
  }
  return reversals > std::max<Index>(10, count() / 4);
}

std::string Outline::name(Index point) const {
  return fmt::format("point {} {}", given_rows_[point] + 1,
                     point_text(centre_ + scale_ * row_of(points_, point)));
}

TrigCurve Outline::curve(const Matrix& series) const {
  Matrix placed = series * scale_;
  placed.row(0) += centre_.transpose();
  return TrigCurve::from_polygon(placed.leftCols(dimension_), Basis::fourier);
}

}  // namespace epicycle::detail::point_fit
