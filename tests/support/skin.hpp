#pragma once

#include <algorithm>
#include <map>

#include "brep/brep.hpp"
#include "support/support.hpp"

/// Measures a Brep by its points alone.
namespace epicycle::test {

inline Vector point_on_patch(const detail::brep::Patch& patch, double u, double v) {
  const auto within = [&](double share, bool along_u) {
    const auto [low, high] = range_of(patch, along_u);
    return Values::Constant(1, std::lerp(low, high, std::clamp(share, 0.0, 1.0)));
  };
  return grid_on(patch, within(u, true), within(v, false)).transpose();
}

/// Along u and along v, by differences. Both parameters are shares of their ranges.
inline std::array<Vector, 2> slopes_on_patch(const detail::brep::Patch& patch, double u, double v) {
  constexpr double step = 1e-7;
  const double du = u < 0.5 ? step : -step;
  const double dv = v < 0.5 ? step : -step;
  const Vector here = point_on_patch(patch, u, v);
  return {(point_on_patch(patch, u + du, v) - here) / du, (point_on_patch(patch, u, v + dv) - here) / dv};
}

/// By Gauss-Newton from the nearest node of a grid; never less than the true distance.
inline double distance_to_patch(const detail::brep::Patch& patch, const Vector& point) {
  constexpr int steps = 24;
  const Points nodes = grid_on(patch, detail::brep::stepped(range_of(patch, true), steps),
                               detail::brep::stepped(range_of(patch, false), steps));
  Eigen::Index nearest = 0;
  const double rough = (nodes.rowwise() - point.transpose()).rowwise().norm().minCoeff(&nearest);
  if (rough > detail::diagonal_of(nodes) / 4) return rough;
  const Eigen::Index row = nearest / (steps + 1);
  double u = 1.0 * row / steps;
  double v = 1.0 * (nearest % (steps + 1)) / steps;
  for (int step = 0; step < 12; ++step) {
    const auto [a, b] = slopes_on_patch(patch, u, v);
    const Vector gap = point - point_on_patch(patch, u, v);
    const Vector normal = detail::cross(a, b);
    u = std::clamp(u + detail::cross(gap, b).dot(normal) / normal.squaredNorm(), 0.0, 1.0);
    v = std::clamp(v + detail::cross(a, gap).dot(normal) / normal.squaredNorm(), 0.0, 1.0);
  }
  return std::min(rough, (point - point_on_patch(patch, u, v)).norm());
}

/// Of the points, from the faces on patches.
inline double farthest_from_skin(const detail::brep::Brep& shape, const Points& points) {
  double farthest = 0;
  for (Eigen::Index i = 0; i < points.rows(); ++i) {
    double least = detail::infinity;
    for (const auto& face : shape.faces) {
      if (const auto* patch = std::get_if<detail::brep::Patch>(&face.surface))
        least = std::min(least, distance_to_patch(*patch, detail::row_of(points, i)));
    }
    farthest = std::max(farthest, least);
  }
  return farthest;
}

inline double distance_to_edges(const detail::brep::Brep& shape, const Vector& point) {
  double least = detail::infinity;
  for (const auto& edge : shape.edges) {
    Interval range = edge.trace.range;
    for (int zoom = 0; zoom < 12; ++zoom) {
      const Values t = detail::brep::stepped(range, 20);
      Eigen::Index i = 0;
      least = std::min(
          least, (points_on(edge.trace, t).rowwise() - point.transpose()).rowwise().norm().minCoeff(&i));
      range = {t[std::max<Eigen::Index>(i - 1, 0)], t[std::min<Eigen::Index>(i + 1, 20)]};
    }
  }
  return least;
}

/// The largest angle between two patches, at the middles of their common edges.
inline double widest_crease(const detail::brep::Brep& shape) {
  std::map<std::size_t, Vector> normals;
  double widest = 0;
  for (const auto& face : shape.faces) {
    const auto* patch = std::get_if<detail::brep::Patch>(&face.surface);
    for (std::size_t k = 0; patch != nullptr && k < 4; ++k) {
      const auto [along_u, high] = detail::brep::sides_in_loop.at(k);
      const double end = high ? 1 : 0;
      const auto [a, b] = slopes_on_patch(*patch, along_u ? 0.5 : end, along_u ? end : 0.5);
      const Vector normal = detail::cross(a, b).normalized();
      widest = std::max(widest,
                        (normals.try_emplace(face.loops[0][k].index, normal).first->second - normal).norm());
    }
  }
  return widest;
}

}  // namespace epicycle::test
