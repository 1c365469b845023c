#include <algorithm>
#include <cmath>
#include <limits>

#include "forms/access.hpp"
#include "forms/evaluate.hpp"
#include "svg/drawing.hpp"

namespace epicycle::detail {
namespace {

/// Points of one sheet, with both ends of each parameter range.
struct SheetGrid {
  int steps_u;
  int steps_v;
  Stroke points{};

  const Vector& at(int i, int j) const { return points[static_cast<size_t>(i) * (steps_v + 1) + j]; }
  /// The isoline that runs along `axis`, at step `index` of the other.
  Stroke line(int axis, int index) const {
    Stroke result;
    for (int k = 0; k <= (axis == 0 ? steps_u : steps_v); ++k)
      result.push_back(axis == 0 ? at(k, index) : at(index, k));
    return result;
  }
};

SheetGrid sheet_grid(const Surface& surface, const View& view, int steps_u, int steps_v, int du = 0,
                     int dv = 0) {
  const auto steps = [&](int axis, int count) -> Values {
    return equal_steps(Access::sheet_range(surface, axis), count + 1, false);
  };
  return {steps_u, steps_v,
          view.of_rows(Access::values_on_grid(surface, steps(0, steps_u), steps(1, steps_v), du, dv))};
}

double mean_isoline_length(const SheetGrid& grid, int axis) {
  double length = 0;
  const int lines = axis == 0 ? grid.steps_v : grid.steps_u;
  for (int index = 0; index < lines; ++index) {
    const Stroke line = grid.line(axis, index);
    for (size_t k = 1; k < line.size(); ++k) length += (line[k] - line[k - 1]).norm();
  }
  return length / lines;
}

/// For each pixel, how near to the eye the surface comes.
class DepthMap {
 public:
  DepthMap(const SheetGrid& grid, int pixels)
      : box_(box_around(grid.points)),
        pixel_(box_.diagonal() / pixels),
        side_(pixels + 2 * margin + 1),
        depths_(static_cast<size_t>(side_) * side_, -std::numeric_limits<double>::infinity()) {
    for (int i = 0; i < grid.steps_u; ++i) {
      for (int j = 0; j < grid.steps_v; ++j) {
        const Vector first = in_pixels(grid.at(i, j));
        const Vector last = in_pixels(grid.at(i + 1, j + 1));
        cover(first, in_pixels(grid.at(i + 1, j)), last);
        cover(first, in_pixels(grid.at(i, j + 1)), last);
      }
    }
  }

  /// Only if all four pixels around it are nearer, so that a steep slope does not hide itself.
  bool hides(const Vector& point) const {
    const Vector p = in_pixels(point);
    const size_t at = index(static_cast<int>(p.x()), static_cast<int>(p.y()));
    return std::min({depths_[at], depths_[at + 1], depths_[at + side_], depths_[at + side_ + 1]}) > p.z() + 1;
  }

 private:
  static constexpr int margin = 2;

  Vector in_pixels(const Vector& point) const {
    return (point - box_.low) / pixel_ + Vector::Constant(margin);
  }
  size_t index(int x, int y) const { return static_cast<size_t>(y) * side_ + x; }

  void cover(const Vector& a, const Vector& b, const Vector& c) {
    const Vector ab = b - a;
    const Vector ac = c - a;
    const double area = ab.x() * ac.y() - ab.y() * ac.x();
    if (area == 0) return;
    const auto [left, right] = std::minmax({a.x(), b.x(), c.x()});
    const auto [bottom, top] = std::minmax({a.y(), b.y(), c.y()});
    for (int y = static_cast<int>(bottom); y <= top; ++y) {
      for (int x = static_cast<int>(left); x <= right; ++x) {
        const double s = ((x - a.x()) * ac.y() - (y - a.y()) * ac.x()) / area;
        const double t = ((y - a.y()) * ab.x() - (x - a.x()) * ab.y()) / area;
        if (std::min({s, t, 1 - s - t}) < -invisible) continue;
        depths_[index(x, y)] = std::max(depths_[index(x, y)], a.z() + s * ab.z() + t * ac.z());
      }
    }
  }

  Box box_;
  double pixel_;
  int side_;
  std::vector<double> depths_;
};

void add_isoline(Drawing& drawing, const Stroke& line, const DepthMap& depths) {
  const std::vector<Stroke>* last = nullptr;
  for (size_t k = 1; k < line.size(); ++k) {
    std::vector<Stroke>& strokes =
        depths.hides((line[k - 1] + line[k]) / 2) ? drawing.hidden_isolines : drawing.isolines;
    if (&strokes != last) strokes.push_back({line[k - 1]});
    strokes.back().push_back(line[k]);
    last = &strokes;
  }
}

/// A piece in each cell across which the normal turns from the eye.
std::vector<Stroke> outline_of(const Surface& surface, const View& view, const SheetGrid& grid,
                               const DepthMap& depths) {
  const SheetGrid along_u = sheet_grid(surface, view, grid.steps_u, grid.steps_v, 1, 0);
  const SheetGrid along_v = sheet_grid(surface, view, grid.steps_u, grid.steps_v, 0, 1);
  const auto facing = [&](int i, int j) {
    return along_u.at(i, j).x() * along_v.at(i, j).y() - along_u.at(i, j).y() * along_v.at(i, j).x();
  };
  const double noise = invisible * box_around(grid.points).diagonal();
  std::vector<Stroke> outline;
  for (int i = 0; i < grid.steps_u; ++i) {
    for (int j = 0; j < grid.steps_v; ++j) {
      Stroke piece;
      const auto cross_edge = [&](int i0, int j0, int i1, int j1) {
        const double from = facing(i0, j0);
        const double to = facing(i1, j1);
        if ((from < 0) == (to < 0)) return;
        piece.emplace_back(grid.at(i0, j0) + from / (from - to) * (grid.at(i1, j1) - grid.at(i0, j0)));
      };
      cross_edge(i, j, i + 1, j);
      cross_edge(i + 1, j, i + 1, j + 1);
      cross_edge(i, j + 1, i + 1, j + 1);
      cross_edge(i, j, i, j + 1);
      // At a pole the normal is zero, and its sign mere rounding.
      if (piece.size() != 2 || (piece[1] - piece[0]).norm() < noise) continue;
      if (!depths.hides((piece[0] + piece[1]) / 2)) outline.push_back(std::move(piece));
    }
  }
  return outline;
}

}  // namespace

void add_handles(Drawing& drawing, const PSplineSurface& surface, const View& view) {
  const Stroke points = view.of_rows(surface.points());
  const Stroke origins = view.of_rows(surface.ray_origins());
  const auto count_t = static_cast<size_t>(surface.net().radii.cols());
  for (size_t k = 0; k < points.size(); ++k) {
    drawing.rays.push_back({origins[k], points[k]});
    if ((k + 1) % count_t != 0) drawing.polygon.push_back({points[k], points[k + 1]});
    if (surface.periodic_u() || k + count_t < points.size())
      drawing.polygon.push_back({points[k], points[(k + count_t) % points.size()]});
  }
  drawing.control_points = points;
  drawing.centre = {view.of(surface.net().frame.origin)};
}

Drawing draw_surface(const Surface& surface, const View& view, double fineness) {
  // Counts of lines that make the cells about square, and of steps that follow the shortest wave.
  const SheetGrid coarse = sheet_grid(surface, view, 23, 23);
  const double aspect = std::sqrt(mean_isoline_length(coarse, 0) / mean_isoline_length(coarse, 1));
  const auto lines_for = [&](double share) {
    return 4 * static_cast<int>(std::clamp(9 * fineness * share, 2.0, 20.0));
  };
  const auto steps_for = [&](int lines, int degree) {
    const double wanted = fineness * std::clamp(8.0 * degree, 5.0 * lines + 60, 1200.0);
    return lines * std::max(3, static_cast<int>(wanted / lines));
  };
  const int lines_u = lines_for(aspect);
  const int lines_v = lines_for(1 / aspect);
  const SheetGrid grid = sheet_grid(surface, view, steps_for(lines_u, surface.degree_u()),
                                    steps_for(lines_v, surface.degree_v()));
  const DepthMap depths(grid, 50 + static_cast<int>(1000 * fineness));
  Drawing drawing{.outline = outline_of(surface, view, grid, depths)};
  // An open direction has its far edge as well.
  for (int i = 0; i < lines_u + (surface.periodic_u() ? 0 : 1); ++i)
    add_isoline(drawing, grid.line(1, i * grid.steps_u / lines_u), depths);
  for (int j = 0; j < lines_v + (surface.periodic_v() ? 0 : 1); ++j)
    add_isoline(drawing, grid.line(0, j * grid.steps_v / lines_v), depths);
  return drawing;
}

}  // namespace epicycle::detail
