#pragma once

#include <array>
#include <variant>

#include "epicycle/nurbs.hpp"
#include "numeric/numeric.hpp"

/// The curves that edges lie on and the surfaces that faces lie on. Each has the parameters that Open
/// CASCADE gives it, so that a side of a face is an isoline whose parameter is the edge's own.
namespace epicycle::detail::brep {

/// As a trace, it starts at its origin.
struct Line {
  Vector origin = Vector::Zero();
  Vector direction = Vector::UnitZ();  ///< of length 1
};

/// Anticlockwise about the plane's normal, from its x axis.
struct Circle {
  Plane plane{};
  double radius = 0;
};

/// A stretch of a curve. A point stands for the side of a patch that has shrunk to it, as at a sphere's pole.
struct Trace {
  std::variant<Vector, Line, Circle, NurbsCurve> curve;
  Interval range{};

  bool degenerate() const { return std::holds_alternative<Vector>(curve); }
};

Trace whole(const Circle& circle);
Trace whole(NurbsCurve curve);

/// profile(u) + v·direction, for v up to `length`. A line or a circle must lie square to the direction.
struct Extruded {
  Trace profile;
  Vector direction;
  double length = 0;
};

/// profile(v) turned about the axis by u, up to `angle`. The profile lies in a plane with the axis.
struct Revolved {
  Trace profile;
  Line axis;
  double angle = 0;
  /// Whether the profile's start, and its end, lie on the axis.
  std::array<bool, 2> on_axis{};
};

/// A surface over a rectangle of parameters. A NURBS is clamped.
using Patch = std::variant<Extruded, Revolved, NurbsSurface>;

/// A side of that rectangle: along u or v, where the other parameter is low or high.
struct Side {
  bool along_u = false;
  bool high = false;
};

Interval range_of(const Patch& patch, bool along_u);
Trace side_of(const Patch& patch, Side side);

Points points_on(const Trace& trace, const Values& t);
/// The point at (u[i], v[j]) is row i·v.size() + j.
Points grid_on(const Patch& patch, const Values& u, const Values& v);
/// Those of a clamped NURBS are its end poles, bit for bit.
Vector end_of(const Trace& trace, bool last);
/// Points that reach about as far as the curve does.
Points hull_of(const Trace& trace);
/// The parameters that part a range into equal steps, with both ends.
Values stepped(Interval range, Index steps);

/// Takes `from` to `to`, and turns what lies about it.
struct Motion {
  Eigen::Matrix3d rotation = Eigen::Matrix3d::Identity();
  Vector from = Vector::Zero();
  Vector to = Vector::Zero();

  Vector operator()(const Vector& point) const { return to + rotation * (point - from); }
  Plane operator()(const Plane& plane) const;
  Trace operator()(Trace trace) const;
};

Motion turn_about(const Line& axis, double angle);
/// The nearest point of the line.
Vector foot_on(const Line& line, const Vector& point);

}  // namespace epicycle::detail::brep
