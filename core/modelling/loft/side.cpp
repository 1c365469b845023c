#include "modelling/loft/side.hpp"

#include <algorithm>

#include "modelling/loft/across.hpp"
#include "modelling/loft/easing.hpp"
#include "modelling/split.hpp"
#include "nurbs/periodic.hpp"
#include "nurbs/rounding.hpp"

namespace epicycle::detail {
namespace {

/// Of the tolerance; the rest is left for levelling the ends.
constexpr double share_of_side = 7.0 / 8;

/// What interpolating across the ribs, cutting into patches and a file's digits add.
double side_rounding(const Strips& strips) {
  double rounding = 0;
  for (const NurbsSurface& strip : strips) {
    const Vector centre = row_of(strip.poles, 0);
    const double radius = radius_of(strip.poles.rowwise() - centre.transpose());
    rounding = std::max(rounding, pole_rounding(centre, radius, strip.u.degree + strip.v.degree) +
                                      knot_rounding(strip.u) * radius);
  }
  return rounding;
}

/// A column for each rib, which holds x, y and z of one pole after another.
Matrix pole_columns(const Panels& panels, const Vector& origin) {
  Index count = 0;
  for (const std::vector<NurbsCurve>& panel : panels.curves) count += panel[0].poles.size();
  Matrix columns(count, panels.curves[0].size());
  Index at = 0;
  for (const std::vector<NurbsCurve>& panel : panels.curves) {
    for (Index i = 0; i < columns.cols(); ++i)
      columns.col(i).segment(at, panel[i].poles.size()) =
          Matrix(panel[i].poles.transpose().colwise() - origin).reshaped();
    at += panel[0].poles.size();
  }
  return columns;
}

/// Turns each pole's path round the ring into a periodic spline. Gives the knots, and raises `bound`.
SplineAxis spline_round_ring(const std::vector<Rib>& ribs, Matrix& columns, int degree, double tolerance,
                             double reserved, double& bound) {
  const Matrix series = interpolated_round_ring(ribs, columns);
  std::vector<Series> paths;
  for (Index c = 0; c < series.cols(); c += 3) paths.push_back({Vector::Zero(), series.middleCols<3>(c)});
  const std::vector<NurbsCurve> splines = certified_each(paths, degree, tolerance, reserved);
  columns.resize(Eigen::NoChange, splines[0].poles.rows());
  for (Index k = 0; k < std::ssize(splines); ++k) {
    columns.middleRows<3>(3 * k) = splines[k].poles.transpose();
    bound = std::max(bound, splines[k].error_bound);
  }
  return splines[0];
}

}  // namespace

LoftSide side_on_strips(Strips strips, double bound, double deviation) {
  NurbsReport figures{{strips[0].u.degree, 0}, 0, false, bound + side_rounding(strips)};
  for (const NurbsSurface& strip : strips) {
    figures.degree[1] = std::max(figures.degree[1], strip.v.degree);
    figures.poles += strip.poles.rows();
  }
  return {std::move(strips), figures, deviation};
}

LoftSide side_through(const std::vector<Rib>& ribs, RibSeries series, const Loft& loft, int degree,
                      double tolerance) {
  const SplineAxis along = interpolate_from_end_to_end(ribs, loft.ruled, series.columns);
  std::vector<Series> rows;
  for (Index i = 0; i < series.columns.cols(); ++i) rows.push_back(series.series(series.columns.col(i)));
  const std::vector<NurbsCurve> curves =
      certified_each(rows, degree, share_of_side * tolerance, series.deviation);
  // The surface is a convex blend of its rows, and so has the bound of the worst.
  const double bound = std::ranges::max_element(curves, {}, &NurbsCurve::error_bound)->error_bound;
  return side_on_strips({surface_on_rows(along, curves)}, bound, series.deviation);
}

LoftSide side_through(const std::vector<Rib>& ribs, Panels panels, const Loft& loft, int degree,
                      double tolerance) {
  // The kernel takes no more Gauss points along u than the knots in v call for.
  for (std::vector<NurbsCurve>& panel : panels.curves) {
    if (loft.ring || (!loft.ruled && ribs.size() > 2))
      std::ranges::transform(panel, panel.begin(), densely_knotted);
  }
  const Vector origin = ribs[0].centre;
  Matrix columns = pole_columns(panels, origin);
  double bound = 0;
  const SplineAxis along =
      loft.ring ? spline_round_ring(ribs, columns, degree, share_of_side * tolerance, panels.deviation, bound)
                : interpolate_from_end_to_end(ribs, loft.ruled, columns);
  Strips strips;
  Index at = 0;
  for (const std::vector<NurbsCurve>& panel : panels.curves) {
    const Index count = panel[0].poles.rows();
    std::vector<NurbsCurve> rows(columns.cols(), panel[0]);
    for (Index i = 0; i < columns.cols(); ++i)
      rows[i].poles =
          (columns.col(i).segment(at, 3 * count).reshaped(3, count).colwise() + origin).transpose();
    strips.push_back(surface_on_rows(along, rows));
    at += 3 * count;
  }
  LoftSide side = side_on_strips(std::move(strips), bound, panels.deviation);
  side.figures.exact = panels.deviation == 0 && !loft.ring;
  return side;
}

LoftSide eased_side(const LoftSide& smooth, const std::vector<Rib>& ribs) {
  LoftSide side =
      side_on_strips(eased_strips(smooth.strips, ribs), smooth.figures.error_bound, smooth.deviation);
  side.figures.exact = smooth.figures.exact;
  return side;
}

}  // namespace epicycle::detail
