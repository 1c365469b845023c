#include "modelling/loft/easing.hpp"

#include <Eigen/LU>

#include "forms/spline.hpp"
#include "modelling/loft/across.hpp"
#include "nurbs/approximate.hpp"

namespace epicycle::detail {
namespace {

constexpr int eased_degree = 5;

/// All strips as one spline along u. A row holds the x of every pole round the loft, then the y and the z.
Spline spline_of_rows(const Strips& strips) {
  const Index rows = strips[0].u.pole_count();
  Index around = 0;
  for (const NurbsSurface& strip : strips) around += strip.v.pole_count();
  Spline spline{strips[0].u.degree, flat_knots(strips[0].u), Matrix(rows, 3 * around)};
  Index at = 0;
  for (const NurbsSurface& strip : strips) {
    const Index count = strip.v.pole_count();
    for (int c = 0; c < 3; ++c)
      spline.poles.middleCols(c * around + at, count) = strip.poles.col(c).reshaped(count, rows).transpose();
    at += count;
  }
  return spline;
}

/// The poles of one slice, and their first two derivatives along u.
std::array<Points, 3> jet_at(const Spline& spline, double node, double neighbour) {
  Matrix bezier = segment(spline, {std::min(node, neighbour), std::max(node, neighbour)}).poles;
  if (neighbour < node) bezier.colwise().reverseInPlace();
  const auto row = [&](Index i) -> Points { return bezier.row(i).reshaped(bezier.cols() / 3, 3); };
  const double step = neighbour - node;
  const int p = spline.degree;
  return {row(0), p / step * (row(1) - row(0)), p * (p - 1) / (step * step) * (row(2) - 2 * row(1) + row(0))};
}

/// The nearest field that is affine in the rib's plane. Poles count by the length that they stand for.
Points affine_part(const Points& field, const Points& poles, const Rib& rib) {
  const Index count = poles.rows();
  const Vector x_axis = perpendicular(rib.normal);
  const Points offsets = poles.rowwise() - rib.centre.transpose();
  Matrix terms(count, 3);
  terms << Values::Ones(count), offsets * x_axis, offsets * cross(rib.normal, x_axis);
  Matrix weighted = terms;
  for (Index i = 0; i < count; ++i)
    weighted.row(i) *= (poles.row((i + 1) % count) - poles.row((i + count - 1) % count)).norm();
  const Eigen::Matrix3d moments = weighted.transpose() * terms;
  return terms * Matrix(moments.inverse() * Matrix(weighted.transpose() * field));
}

}  // namespace

Strips eased_strips(const Strips& smooth, const std::vector<Rib>& ribs) {
  const std::vector<double> nodes = nodes_from_end_to_end(ribs);
  const Spline spline = spline_of_rows(smooth);
  std::vector<Points> rows;
  for (std::size_t k = 0; k < nodes.size(); ++k) {
    const double before = k > 0 ? nodes[k - 1] - nodes[k] : 0;
    const double after = k + 1 < nodes.size() ? nodes[k + 1] - nodes[k] : 0;
    const std::array<Points, 3> jet = jet_at(spline, nodes[k], nodes[k + 1 < nodes.size() ? k + 1 : k - 1]);
    const Points slope = affine_part(jet[1], jet[0], ribs[k]);
    const Points bend = affine_part(jet[2], jet[0], ribs[k]);
    // The blossom of that Taylor polynomial, at the triple knot and two beside it.
    for (const auto& [a, b] : {std::pair{before, before}, {before, after}, {after, after}})
      rows.emplace_back(jet[0] + (a + b) / eased_degree * slope +
                        a * b / (eased_degree * (eased_degree - 1)) * bend);
  }
  SplineAxis along = simple_axis(eased_degree, nodes);
  std::fill(along.multiplicities.begin() + 1, along.multiplicities.end() - 1, 3);

  Strips eased;
  Index at = 0;
  for (const NurbsSurface& strip : smooth) {
    const Index count = strip.v.pole_count();
    std::vector<NurbsCurve> curves;
    curves.reserve(rows.size());
    for (const Points& row : rows)
      curves.push_back({strip.v, row.middleRows(at, count), strip.weights.head(count)});
    eased.push_back(surface_on_rows(along, curves));
    at += count;
  }
  return eased;
}

}  // namespace epicycle::detail
