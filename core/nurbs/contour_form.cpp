#include "epicycle/limits.hpp"
#include "forms/contour/contour_data.hpp"
#include "numeric/check.hpp"
#include "nurbs/open_forms.hpp"
#include "nurbs/rounding.hpp"

namespace epicycle::detail {
namespace {

/// The homogeneous poles of a Bézier curve, at a higher degree.
Matrix raised_bezier(Matrix rows, int degree) {
  for (Index count = rows.rows(); count <= degree; ++count) {
    Matrix raised = Matrix::Zero(count + 1, rows.cols());
    for (Index i = 0; i < count; ++i) {
      raised.row(i) += static_cast<double>(count - i) / count * rows.row(i);
      raised.row(i + 1) += (i + 1.0) / count * rows.row(i);
    }
    rows = std::move(raised);
  }
  return rows;
}

/// Clamped splines of one degree that follow one another from 0 to 1, in rows of (x·w, y·w, 0, w).
std::vector<Spline> stretches_at_degree(const NurbsCurve& curve, int degree, const Vector& centre) {
  Spline whole{curve.degree, flat_knots(curve), Matrix(curve.poles.rows(), 4)};
  whole.poles << curve.weights.asDiagonal() * (curve.poles.rowwise() - centre.transpose()), curve.weights;
  if (curve.degree == degree) return {whole};
  std::vector<Spline> stretches;
  for (Index i = 1; i < curve.knots.size(); ++i) {
    const Interval span{curve.knots[i - 1], curve.knots[i]};
    Values knots = Values::Constant(2 * degree + 2, span.low);
    knots.tail(degree + 1).setConstant(span.high);
    stretches.push_back({degree, knots, raised_bezier(segment(whole, span).poles, degree)});
  }
  return stretches;
}

}  // namespace

double contour_rounding(const Contour& contour) {
  const std::vector<Segment>& segments = segments_of(contour);
  const Vector& first = segments[0].start();
  double rounding = 0;
  for (const Segment& each : segments) {
    const double reach = (each.start() - first).norm() + 2 * each.reach();
    double own = pole_rounding(Vector::UnitX() * (first.norm() + contour.frame().origin.norm()), reach,
                               each.spline() != nullptr ? each.spline()->degree : 2);
    if (const NurbsCurve* spline = each.spline())
      own += knot_rounding(*spline) * each.reach() * spline->weights.maxCoeff() / spline->weights.minCoeff();
    rounding = std::max(rounding, own);
  }
  return rounding;
}

NurbsCurve nurbs_of(const Contour& contour, double tolerance) {
  const std::vector<Segment>& segments = segments_of(contour);
  const int degree = contour.degree();
  const Vector& centre = segments[0].start();
  std::vector<double> knots(degree + 1, 0.0);
  std::vector<Eigen::Vector4d> rows{{0, 0, 0, 1}};
  for (std::size_t k = 0; k < segments.size(); ++k) {
    for (const Spline& stretch : stretches_at_degree(segments[k].nurbs(), degree, centre)) {
      const double scale = rows.back()[3] / stretch.poles(0, 3);  // neighbours share a pole and its weight
      for (Index i = 1; i < stretch.poles.rows(); ++i) {
        rows.emplace_back(scale * stretch.poles.row(i));
        knots.push_back(static_cast<double>(k) + stretch.knots[degree + i]);
      }
    }
  }
  knots.push_back(knots.back());
  if (rows.size() > limits::poles)
    fail("its NURBS would have {} poles, past the limit of {}", rows.size(), limits::poles);
  Spline spline{degree, to_values(knots), Matrix(rows.size(), 4)};
  for (Index i = 0; i < spline.poles.rows(); ++i) spline.poles.row(i) = rows[i];
  NurbsCurve curve = curve_of(spline, centre);
  require_weights(curve.weights, curve.poles.rows());
  require_axis(curve);
  for (Index i = 0; i < curve.poles.rows(); ++i)
    curve.poles.row(i) = point_from(contour.frame(), row_of(curve.poles, i));
  curve.poles.bottomRows(1) = curve.poles.topRows(1);
  // The pieces' knots lose digits as their count grows.
  curve.error_bound = contour_rounding(contour) * static_cast<double>(segments.size());
  if (curve.error_bound > tolerance) fail_below_rounding(tolerance, curve.error_bound);
  return curve;
}

}  // namespace epicycle::detail
