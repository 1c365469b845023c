#include "fit/spline_least_squares.hpp"

#include "numeric/cyclic_band.hpp"

namespace epicycle::detail {
namespace {

/// Solves for all poles but the `front` first and the `back` last.
bool solve_inner_poles(const SplineAxis& axis, const std::vector<SplineSample>& samples, const Vector& origin,
                       Index front, Index back, Points& poles) {
  const Index count = poles.rows() - front - back;
  if (count <= 0) return true;
  const Values flat = flat_knots(axis);
  CyclicBand normal(count, axis.degree);
  Points right = Points::Zero(count, 3);
  LocalBasis basis;
  for (const auto& [t, point, weight] : samples) {
    evaluate_basis(axis, flat, t, basis);
    const auto unknown = [&](Index i) { return basis.first + i - front; };
    const auto free = [&](Index i) { return unknown(i) >= 0 && unknown(i) < count; };
    Vector rest = point - origin;
    for (Index i = 0; i <= axis.degree; ++i) {
      if (!free(i)) rest -= basis.values[i] * row_of(poles, basis.first + i);
    }
    for (Index i = 0; i <= axis.degree; ++i) {
      if (!free(i)) continue;
      right.row(unknown(i)) += weight * basis.values[i] * rest;
      for (Index j = 0; j <= i; ++j) {
        if (free(j)) normal.add(unknown(i), unknown(j), weight * basis.values[i] * basis.values[j]);
      }
    }
  }
  if (!normal.factorise()) return false;
  for (int c = 0; c < 2; ++c) poles.col(c).segment(front, count) = normal.solve(right.col(c));
  return true;
}

/// Turns the leg from an end to its neighbouring pole into this direction.
Vector leg_along(const Vector& leg, const Vector& direction) {
  constexpr double least_share = 0.3;  // of its length: a much shorter leg would make a hook
  return std::max(leg.dot(direction), least_share * leg.norm()) * direction;
}

}  // namespace

std::optional<Segment> least_squares_spline(const SplineAxis& axis, const std::vector<SplineSample>& samples,
                                            const SplineEnds& ends) {
  const Index last = axis.pole_count() - 1;
  const Vector chord = ends.end - ends.start;
  Points poles = Points::Zero(last + 1, 3);  // about the start
  poles.row(last) = chord;
  if (!solve_inner_poles(axis, samples, ends.start, 1, 1, poles)) return std::nullopt;
  if (ends.leaving) poles.row(1) = leg_along(row_of(poles, 1), *ends.leaving);
  if (ends.arriving) poles.row(last - 1) = chord - leg_along(chord - row_of(poles, last - 1), *ends.arriving);
  if ((ends.leaving || ends.arriving) &&
      !solve_inner_poles(axis, samples, ends.start, ends.leaving ? 2 : 1, ends.arriving ? 2 : 1, poles))
    return std::nullopt;
  poles.rowwise() += ends.start.transpose();
  poles.row(last) = ends.end;
  return Segment(NurbsCurve{axis, poles});
}

SplineAxis bezier_axis(int degree) { return {degree, Values{{0.0, 1.0}}, {degree + 1, degree + 1}}; }

SplineAxis with_spans_halved(const SplineAxis& axis, const std::vector<bool>& marked) {
  std::vector<double> knots{axis.knots[0]};
  std::vector<int> multiplicities{axis.multiplicities[0]};
  for (Index i = 1; i < axis.knots.size(); ++i) {
    if (marked[i - 1]) {
      knots.push_back((axis.knots[i - 1] + axis.knots[i]) / 2);
      multiplicities.push_back(1);
    }
    knots.push_back(axis.knots[i]);
    multiplicities.push_back(axis.multiplicities[i]);
  }
  return {axis.degree, to_values(knots), multiplicities};
}

}  // namespace epicycle::detail
