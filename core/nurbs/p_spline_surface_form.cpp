#include "nurbs/p_spline_surface_form.hpp"

#include <algorithm>
#include <complex>

#include "epicycle/limits.hpp"
#include "forms/polar/p_spline_data.hpp"
#include "forms/polar/surface/surface_data.hpp"
#include "numeric/check.hpp"
#include "nurbs/open_forms.hpp"
#include "nurbs/rounding.hpp"
#include "nurbs/tensor_net.hpp"

namespace epicycle::detail {
namespace {

/// One angular direction in pieces of formula (7), which share their ends.
struct AngularForm {
  SplineAxis axis;
  /// For each pole, the coefficients of the angle's cosine, of its sine, and of the constant 1.
  Matrix turn{};
  /// The coefficients of each line of reciprocal radii.
  Matrix lines{};
  double relative_rounding = 0;
  double knot_shift = 0;
};

/// The blossom of (cos² + sin²)^(n/2): the mean, over all ways to give half of the knots a minus sign, of the
/// cosine of their sum.
double coefficient_of_one(const TrigSpline& spline, Index i) {
  const int n = spline.degree;
  std::vector<std::complex<double>> means(n + 1);  // by the count of plus signs
  means[0] = 1;
  for (int taken = 1; taken <= n; ++taken) {
    const std::complex<double> turn = std::polar(1.0, spline.knots[i + taken] - spline.knots[i + 1]);
    for (int plus = taken; plus >= 0; --plus) {
      means[plus] *= std::conj(turn) * (1.0 * (taken - plus) / taken);
      if (plus > 0) means[plus] += means[plus - 1] * turn * (1.0 * plus / taken);
    }
  }
  return means[n / 2].real();
}

/// In one span, elevation only adds positive terms.
TrigSpline span_at_twice_the_degree(const TrigSpline& span) {
  const Values reciprocals = to_values(span.coefficients);
  const double least = reciprocals.minCoeff();
  const PSpline curve = PSpline::from_knots(span.degree, to_values(span.knots), least / reciprocals.array());
  TrigSpline doubled = reciprocal_of(curve.elevated(2));
  for (double& value : doubled.coefficients) value *= least;
  return doubled;
}

/// `lines` has a row for each B-spline. With `even`, an odd degree is doubled, so that it holds the constant.
AngularForm angular_form(const RadialAxis& axis, const Matrix& lines, bool even) {
  const bool doubled = even && axis.degree % 2 == 1;
  const int n = doubled ? 2 * axis.degree : axis.degree;
  TrigSpline line{axis.degree, {axis.knots.begin(), axis.knots.end()}, std::vector<double>(lines.rows())};
  const std::vector<double> cuts = polar_cuts(line, doubled ? 1 : axis.degree);
  const auto [low, high] = axis.domain();
  const double reach = std::max({std::abs(low), std::abs(high), high - low});
  const auto piece_of = [&](size_t k) {
    const TrigSpline piece = trig_segment(line, {cuts[k - 1], cuts[k]});
    return doubled ? span_at_twice_the_degree(piece) : piece;
  };

  AngularForm form{{n, {}, {n + 1}}};
  std::vector<double> knots{0};
  std::vector<Vector> turns;
  std::vector<double> secants;
  std::ranges::fill(line.coefficients, 1);
  for (size_t k = 1; k < cuts.size(); ++k) {
    TrigSpline piece = piece_of(k);
    std::ranges::fill(piece.coefficients, 1);
    const PolarNurbs unit = direct_nurbs(piece, {});
    const double moved = append_polar_knots(unit.knots, {cuts[k - 1] - low, cuts[k] - low},
                                            4 * polar_knot_shift(reach), knots, form.axis);
    form.knot_shift = std::max(form.knot_shift, polar_knot_shift(reach) + moved);
    for (Index i = k == 1 ? 0 : 1; i < unit.weights.size(); ++i) {
      turns.emplace_back(unit.poles(i, 0), unit.poles(i, 1), even ? coefficient_of_one(piece, i) : 0);
      secants.push_back(unit.weights[i]);
    }
  }
  ++form.axis.multiplicities.back();
  form.axis.knots = to_values(knots);
  // The constant and the doubling each take n more steps of a few operations.
  form.relative_rounding =
      polar_piece_rounding(n, sine_condition(line), reach, std::min(high - low, pi)) + 32 * n * epsilon;

  const Index count = std::ssize(secants);
  require_tensor_poles(count, lines.cols());
  form.turn.resize(count, 3);
  for (Index i = 0; i < count; ++i) form.turn.row(i) = secants[i] * turns[i];
  form.lines.resize(count, lines.cols());
  for (Index j = 0; j < lines.cols(); ++j) {
    std::copy_n(lines.col(j).data(), lines.rows(), line.coefficients.begin());
    Index i = 0;
    for (size_t k = 1; k < cuts.size(); ++k) {
      const std::vector<double> values = piece_of(k).coefficients;
      for (size_t at = k == 1 ? 0 : 1; at < values.size(); ++at, ++i)
        form.lines(i, j) = secants[i] * values[at];
    }
  }
  return form;
}

/// A net in the surface's own axes, about the point at `height` on its axis.
struct PolarTensor {
  TensorNet net;
  double height = 0;
  double radius = 0;  ///< of the poles
  double relative_rounding = 0;
  std::array<double, 2> knot_shifts{};
};

PolarTensor spherical_tensor(const PSplineSurfaceData& data) {
  const AngularForm s = angular_form(data.s, data.reciprocals, true);
  const AngularForm t = angular_form(data.t, s.lines.transpose(), false);
  const auto product = [&](Index of_s, Index of_t) -> Matrix {
    return s.turn.col(of_s) * t.turn.col(of_t).transpose();
  };
  // As if the constant's coefficient were 1, the most it can be: its error does not shrink with it.
  const Matrix reach = s.turn.leftCols(2).rowwise().norm() * t.turn.leftCols(2).rowwise().norm().transpose();
  return {{s.axis, t.axis, {product(0, 0), product(1, 0), product(2, 1), t.lines.transpose()}},
          0,
          reach.cwiseQuotient(t.lines.transpose()).maxCoeff(),
          s.relative_rounding + t.relative_rounding,
          {s.knot_shift, t.knot_shift}};
}

/// The height times the weight has one degree more, and needs no constant along s.
PolarTensor cylindrical_tensor(const PSplineSurfaceData& data) {
  const AngularForm s = angular_form(data.s, data.reciprocals, false);
  const auto [low, high] = data.t.domain();
  const double middle = (low + high) / 2;
  const Spline weights = segment({data.t.degree, data.t.knots, s.lines.transpose()}, {low, high});
  const Spline raised = raised_by_one(weights);
  const Index count = raised.poles.rows();
  // `segment` takes differences, so its error is relative to a line's largest coefficient.
  const bool clamped = data.t.knots[1] == low && data.t.knots[data.t.knots.size() - 2] == high;
  const double contrast =
      (s.lines.rowwise().maxCoeff().array() / s.lines.rowwise().minCoeff().array()).maxCoeff();
  PolarTensor result{{s.axis,
                      axis_of(raised),
                      {s.turn.col(0).replicate(1, count), s.turn.col(1).replicate(1, count),
                       raised_by_one(weights, middle).poles.transpose(), raised.poles.transpose()}},
                     middle};
  const double across =
      (s.turn.leftCols(2).rowwise().norm().array() / s.lines.rowwise().minCoeff().array()).maxCoeff();
  result.radius = std::hypot(across, high - middle);
  result.relative_rounding =
      s.relative_rounding + epsilon * raised.degree * (16 + (clamped ? 0 : 8 * contrast));
  result.knot_shifts = {s.knot_shift, 4 * epsilon * std::max(std::abs(low), std::abs(high))};
  return result;
}

/// How far a point can move if each knot along u does by 1, as for a curve, line by line.
double knot_leverage_u(const TensorNet& net, double radius) {
  const Values knots = flat_knots(net.u);
  const Matrix& weights = net.channels[3];
  double most = 0;
  for (Index j = 0; j < weights.cols(); ++j) {
    double slope = 0;
    for (Index i = 1; i < weights.rows(); ++i) {
      const double step = weights(i, j) * (net.pole(i, j) - net.pole(i - 1, j)).norm() +
                          2 * radius * std::abs(weights(i, j) - weights(i - 1, j));
      slope = std::max(slope, step / (knots[i + net.u.degree] - knots[i]));
    }
    most = std::max(most, slope / weights.col(j).minCoeff());
  }
  return 2 * net.u.degree * most;
}

NurbsSurface placed_nurbs(const TensorNet& net, const Plane& frame) {
  const Matrix& weights = net.channels[3];
  NurbsSurface nurbs{net.u, net.v, Points(weights.size(), 3),
                     weights.transpose().reshaped() / weights.maxCoeff()};
  const Vector y_axis = frame.y_axis();
  for (Index k = 0; k < weights.size(); ++k) {
    const Vector own = net.pole(k / weights.cols(), k % weights.cols());
    nurbs.poles.row(k) = frame.origin + (own.x() * frame.x_axis + own.y() * y_axis + own.z() * frame.normal);
  }
  return nurbs;
}

/// Each gives how far it can have moved the surface.
double close_polar_seam(NurbsSurface& nurbs, double radius) {
  const Index count = nurbs.v.pole_count();
  const double gap = (nurbs.poles.bottomRows(count) - nurbs.poles.topRows(count)).rowwise().norm().maxCoeff();
  const double unlike =
      (nurbs.weights.tail(count).array() / nurbs.weights.head(count).array() - 1).abs().maxCoeff();
  nurbs.poles.bottomRows(count) = nurbs.poles.topRows(count);
  nurbs.weights.tail(count) = nurbs.weights.head(count);
  return gap + 2 * radius * unlike;
}

double close_polar_end(NurbsSurface& nurbs, bool high) {
  const Index count = nurbs.v.pole_count();
  const Index first = high ? count - 1 : 0;
  const Vector point = row_of(nurbs.poles, first);
  double moved = 0;
  for (Index k = first; k < nurbs.poles.rows(); k += count) {
    moved = std::max(moved, (row_of(nurbs.poles, k) - point).norm());
    nurbs.poles.row(k) = point;
  }
  return moved;
}

}  // namespace

NurbsSurface p_spline_surface_nurbs(const PSplineSurface& surface, const NurbsOptions& options,
                                    double tolerance) {
  const PSplineSurfaceData& data = Access::data(surface);
  PolarTensor tensor = data.spherical() ? spherical_tensor(data) : cylindrical_tensor(data);
  TensorNet& net = tensor.net;
  Plane frame = data.net.frame;
  frame.origin += tensor.height * frame.normal;
  const auto finished = [&](double bound) {
    require_tensor_poles(net.u.pole_count(), net.v.pole_count());
    NurbsSurface nurbs = placed_nurbs(net, frame);
    nurbs.error_bound = bound + (goes_round(data) ? close_polar_seam(nurbs, tensor.radius) : 0);
    const auto closed_at = [&](bool high) {
      return ends_in_a_point(data, high) ? close_polar_end(nurbs, high) : 0;
    };
    nurbs.error_bound += std::max(closed_at(false), closed_at(true));
    if (nurbs.error_bound > std::max(2 * bound, tolerance)) {
      const double enough = rounded_up_for_message(8 * nurbs.error_bound);
      fail(out_of_reach("tolerance", enough),
           "the surface closes only to {:.1e} mm; give its knots and radii more digits, or ask for {:.1e} mm "
           "or more",
           nurbs.error_bound - bound, enough);
    }
    return nurbs;
  };

  const Vector offset = data.net.frame.origin.cwiseAbs() + std::abs(tensor.height) * frame.normal.cwiseAbs();
  double rounding = pole_rounding(offset, tensor.radius, net.u.degree + net.v.degree) +
                    tensor.relative_rounding * tensor.radius;
  for (const double shift : tensor.knot_shifts) {
    rounding += shift * knot_leverage_u(net, tensor.radius);
    net.transpose();
  }
  NurbsSurface nurbs = finished(rounding);
  const int degree = std::max(net.u.degree, net.v.degree);
  nurbs.exact = degree <= limits::nurbs_degree;
  if (!nurbs.exact) {
    if (options.exact) {
      fail("the exact form has degree {}, past Open CASCADE's limit of {}; give a tolerance instead", degree,
           limits::nurbs_degree);
    }
    // Each direction takes a quarter. The rest is for rounding and for closing, once more after lowering.
    if (8 * nurbs.error_bound > tolerance) fail_below_rounding(tolerance, 8 * nurbs.error_bound);
    double bound = 2 * rounding;
    for (int axis = 0; axis < 2; ++axis, net.transpose()) {
      if (net.u.degree > limits::nurbs_degree)
        bound += lower_degree_u(net, options.degree, tensor.radius + bound, tolerance / 4);
    }
    nurbs = finished(bound);
  }
  if (!(nurbs.error_bound <= tolerance)) fail_below_rounding(tolerance, nurbs.error_bound);
  return nurbs;
}

}  // namespace epicycle::detail
