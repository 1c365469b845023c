#include "brep/geometry.hpp"

#include <cmath>

#include "forms/spline.hpp"

namespace epicycle::detail::brep {
namespace {

Trace side_of_nurbs(const NurbsSurface& patch, Side side) {
  const Index count_v = patch.v.pole_count();
  const Index count = side.along_u ? patch.u.pole_count() : count_v;
  const Index stride = side.along_u ? count_v : 1;
  const auto rows = Eigen::seqN(side.high ? patch.poles.rows() - 1 - (count - 1) * stride : 0, count, stride);
  NurbsCurve curve{side.along_u ? patch.u : patch.v, patch.poles(rows, Eigen::seqN(0, 3)),
                   patch.weights(rows)};
  if ((curve.poles.rowwise() - curve.poles.row(0)).isZero(0)) return {row_of(curve.poles, 0), curve.domain()};
  return whole(std::move(curve));
}

/// A column of B-splines for each parameter.
Matrix basis_at(const SplineAxis& axis, const Values& parameters) {
  const Values flat = flat_knots(axis);
  Matrix columns = Matrix::Zero(axis.pole_count(), parameters.size());
  LocalBasis basis;
  for (Index i = 0; i < parameters.size(); ++i) {
    evaluate_basis(axis, flat, parameters[i], basis);
    columns.col(i).segment(basis.first, axis.degree + 1) = basis.values;
  }
  return columns;
}

Points grid_on_nurbs(const NurbsSurface& patch, const Values& u, const Values& v) {
  const Matrix along_u = basis_at(patch.u, u);
  const Matrix along_v = basis_at(patch.v, v).transpose();
  const Vector centre = row_of(patch.poles, 0);
  const Matrix poles = to_homogeneous(patch.poles, patch.weights, centre);
  Matrix sums(u.size() * v.size(), poles.cols());
  for (Index c = 0; c < poles.cols(); ++c) {
    const Matrix net = poles.col(c).reshaped(along_v.cols(), along_u.rows());
    sums.col(c) = Matrix(along_v * Matrix(net * along_u)).reshaped();
  }
  return from_homogeneous(std::move(sums), centre).poles;
}

}  // namespace

Trace whole(const Circle& circle) { return {circle, {0, two_pi}}; }

Trace whole(NurbsCurve curve) {
  const Interval domain = curve.domain();
  return {std::move(curve), domain};
}

Interval range_of(const Patch& patch, bool along_u) {
  if (const auto* extruded = std::get_if<Extruded>(&patch))
    return along_u ? extruded->profile.range : Interval{0, extruded->length};
  if (const auto* revolved = std::get_if<Revolved>(&patch))
    return along_u ? Interval{0, revolved->angle} : revolved->profile.range;
  const auto& nurbs = std::get<NurbsSurface>(patch);
  return (along_u ? nurbs.u : nurbs.v).domain();
}

Trace side_of(const Patch& patch, Side side) {
  if (const auto* extruded = std::get_if<Extruded>(&patch)) {
    const auto& [profile, direction, length] = *extruded;
    if (!side.along_u) return {Line{end_of(profile, side.high), direction}, {0, length}};
    return side.high ? Motion{.to = length * direction}(profile) : profile;
  }
  if (const auto* revolved = std::get_if<Revolved>(&patch)) {
    const auto& [profile, axis, angle, on_axis] = *revolved;
    if (!side.along_u) return side.high ? turn_about(axis, angle)(profile) : profile;
    const Vector start = end_of(profile, side.high);
    const Vector centre = foot_on(axis, start);
    if (on_axis.at(side.high ? 1 : 0)) return {centre, {0, angle}};
    return {Circle{{centre, (start - centre).normalized(), axis.direction}, (start - centre).norm()},
            {0, angle}};
  }
  return side_of_nurbs(std::get<NurbsSurface>(patch), side);
}

Points points_on(const Trace& trace, const Values& t) {
  if (const auto* nurbs = std::get_if<NurbsCurve>(&trace.curve)) return nurbs->evaluate(t);
  Points points(t.size(), 3);
  for (Index i = 0; i < t.size(); ++i) {
    if (const auto* line = std::get_if<Line>(&trace.curve)) {
      points.row(i) = line->origin + t[i] * line->direction;
    } else if (const auto* circle = std::get_if<Circle>(&trace.curve)) {
      const auto& [plane, radius] = *circle;
      points.row(i) =
          plane.origin + radius * (std::cos(t[i]) * plane.x_axis + std::sin(t[i]) * plane.y_axis());
    } else {
      points.row(i) = std::get<Vector>(trace.curve);
    }
  }
  return points;
}

Points grid_on(const Patch& patch, const Values& u, const Values& v) {
  if (const auto* nurbs = std::get_if<NurbsSurface>(&patch)) return grid_on_nurbs(*nurbs, u, v);
  const auto* extruded = std::get_if<Extruded>(&patch);
  const auto* revolved = std::get_if<Revolved>(&patch);
  const Points profile =
      extruded != nullptr ? points_on(extruded->profile, u) : points_on(revolved->profile, v);
  Points points(u.size() * v.size(), 3);
  for (Index i = 0; i < u.size(); ++i) {
    const Motion turn = extruded != nullptr ? Motion{} : turn_about(revolved->axis, u[i]);
    for (Index j = 0; j < v.size(); ++j) {
      points.row(i * v.size() + j) =
          extruded != nullptr ? row_of(profile, i) + v[j] * extruded->direction : turn(row_of(profile, j));
    }
  }
  return points;
}

Vector end_of(const Trace& trace, bool last) {
  const auto* nurbs = std::get_if<NurbsCurve>(&trace.curve);
  if (nurbs != nullptr && !nurbs->periodic) return row_of(nurbs->poles, last ? nurbs->poles.rows() - 1 : 0);
  return row_of(points_on(trace, Values::Constant(1, last ? trace.range.high : trace.range.low)), 0);
}

Points hull_of(const Trace& trace) {
  constexpr Index chords = 8;
  const auto* nurbs = std::get_if<NurbsCurve>(&trace.curve);
  return nurbs != nullptr ? nurbs->poles : points_on(trace, stepped(trace.range, chords));
}

Values stepped(Interval range, Index steps) {
  // Rounding must not take a parameter out of its range.
  return Values::LinSpaced(steps + 1, range.low, range.high).cwiseMax(range.low).cwiseMin(range.high);
}

Plane Motion::operator()(const Plane& plane) const {
  return {(*this)(plane.origin), rotation * plane.x_axis, rotation * plane.normal};
}

Trace Motion::operator()(Trace trace) const {
  if (auto* nurbs = std::get_if<NurbsCurve>(&trace.curve)) {
    for (Index i = 0; i < nurbs->poles.rows(); ++i) nurbs->poles.row(i) = (*this)(row_of(nurbs->poles, i));
  } else if (auto* line = std::get_if<Line>(&trace.curve)) {
    *line = {(*this)(line->origin), rotation * line->direction};
  } else if (auto* circle = std::get_if<Circle>(&trace.curve)) {
    circle->plane = (*this)(circle->plane);
  } else {
    trace.curve = (*this)(std::get<Vector>(trace.curve));
  }
  return trace;
}

Motion turn_about(const Line& axis, double angle) {
  Motion turn{.from = axis.origin, .to = axis.origin};
  for (int i = 0; i < 3; ++i) {
    const Vector onward = cross(axis.direction, Vector::Unit(i));
    turn.rotation.col(i) += std::sin(angle) * onward + (1 - std::cos(angle)) * cross(axis.direction, onward);
  }
  return turn;
}

Vector foot_on(const Line& line, const Vector& point) {
  return line.origin + (point - line.origin).dot(line.direction) * line.direction;
}

}  // namespace epicycle::detail::brep
