#include "dxf/read_entities.hpp"

#include <algorithm>

#include "epicycle/limits.hpp"
#include "numeric/check.hpp"
#include "numeric/tolerances.hpp"

namespace epicycle::detail {
namespace {

/// What a curve's points share, once they are seen from above.
struct FlattenedPoints {
  std::vector<Vector> points{};
  Placement place{};
  double rise = 0;
};

std::string dxf_place_of(const DxfEntity& entity) { return fmt::format("line {}", entity.type.line); }

void add_dxf_curve(const DxfEntity& entity, const std::vector<Segment>& pieces, const Placement& place,
                   Linework& linework, double rise = 0) {
  if (pieces.empty()) linework.skip(word_for_message(entity.type.value) + " of no extent", entity.type.line);
  at_place(dxf_place_of(entity), [&] { linework.add(pieces, place, entity.source, rise); });
}

/// For entities whose points are in space. There must be one.
FlattenedPoints flattened_points(const DxfEntity& entity, std::vector<Vector> points) {
  Interval z{infinity, -infinity};
  for (Vector& point : points) {
    point = entity.place(point);
    z = {std::min(z.low, point.z()), std::max(z.high, point.z())};
    point.z() = 0;
  }
  return {std::move(points), Placement::moving({0, 0, z.low}), z.high - z.low};
}

/// A bulge is the tangent of a quarter of the angle from its vertex to the next.
std::vector<Segment> bulged_sides(const std::vector<Vector>& points, const std::vector<double>& bulges,
                                  bool closed) {
  std::vector<Segment> sides;
  for (std::size_t i = 0; i + (closed ? 0 : 1) < points.size(); ++i) {
    const double bulge = i < bulges.size() && std::abs(bulges[i]) > rounding_noise ? bulges[i] : 0;
    sides.emplace_back(points[i], points[(i + 1) % points.size()], 4 * std::atan(bulge));
  }
  return sides;
}

void draw_dxf_sides_in_space(const DxfEntity& entity, const std::vector<Vector>& points, bool closed,
                             Linework& linework) {
  const FlattenedPoints flat = flattened_points(entity, points);
  add_dxf_curve(entity, bulged_sides(flat.points, {}, closed), flat.place, linework, flat.rise);
}

void draw_dxf_sides(const DxfEntity& entity, std::vector<Vector> points, const std::vector<double>& bulges,
                    double elevation, Linework& linework) {
  for (Vector& point : points) point.z() = 0;
  add_dxf_curve(entity, bulged_sides(points, bulges, (entity.fields.integer(70) & 1) != 0),
                entity.place * dxf_object_axes(entity) * Placement::moving({0, 0, elevation}), linework);
}

void draw_dxf_line(const DxfEntity& entity, Linework& linework) {
  draw_dxf_sides_in_space(entity, {entity.fields.point(10), entity.fields.point(11)}, false, linework);
}

/// Anticlockwise, in degrees. Equal angles draw nothing, and angles a turn apart a full circle.
std::vector<Segment> dxf_unit_arc(double from, double to) {
  constexpr double same_angle = 1e-4;  // 2π with six decimals is this near to a turn
  const double sweep = to - from - 360 * std::floor((to - from) / 360);
  const Vector start = Placement::turning(from).linear.col(0);
  if (std::abs(to - from) > 180 && std::min(sweep, 360 - sweep) < same_angle)
    return unit_arcs(start, start, two_pi);
  if (sweep == 0) return {};
  return unit_arcs(start, Placement::turning(to).linear.col(0), sweep * pi / 180);
}

void draw_dxf_round(const DxfEntity& entity, const std::vector<Segment>& arcs, Linework& linework) {
  const double radius = entity.fields.number(40);
  if (radius < 0)
    return linework.skip(word_for_message(entity.type.value) + " of negative radius", entity.type.line);
  add_dxf_curve(entity, arcs,
                entity.place * dxf_object_axes(entity) * Placement::moving(entity.fields.point(10)) *
                    Placement::scaling(radius, radius),
                linework);
}

void draw_dxf_circle(const DxfEntity& entity, Linework& linework) {
  draw_dxf_round(entity, unit_circle(), linework);
}

void draw_dxf_arc(const DxfEntity& entity, Linework& linework) {
  const double from = entity.fields.number(50);
  draw_dxf_round(entity, dxf_unit_arc(from, entity.fields.number(51)), linework);
}

void draw_dxf_ellipse(const DxfEntity& entity, Linework& linework) {
  const DxfFields& fields = entity.fields;
  const Vector major = fields.point(11);
  const Vector normal = dxf_object_axes(entity).linear.col(2);
  const Vector minor = fields.number(40) * major.norm() * cross(normal, major).normalized();
  add_dxf_curve(entity, dxf_unit_arc(fields.number(41, 0) / pi * 180, fields.number(42, two_pi) / pi * 180),
                entity.place * Placement::moving(fields.point(10)) * Placement::of_axes(major, minor, normal),
                linework);
}

void draw_dxf_light_polyline(const DxfEntity& entity, Linework& linework) {
  std::vector<double> bulges;
  for (const DxfGroup& group : entity.fields.all()) {
    if (group.code == 10) bulges.push_back(0);
    if (group.code == 42 && !bulges.empty()) bulges.back() = group.number();
  }
  draw_dxf_sides(entity, entity.fields.points(10), bulges, entity.fields.number(38, 0), linework);
}

void draw_dxf_polyline(const DxfEntity& entity, Linework& linework) {
  constexpr int in_space_flag = 8;
  constexpr int mesh_flags = 16 | 64;
  constexpr int frame_vertex_flag =
      16;  // it shapes a spline-fit polyline, whose other vertices are what is drawn
  const int flags = entity.fields.integer(70);
  if ((flags & mesh_flags) != 0) return linework.skip("POLYLINE mesh", entity.type.line);
  std::vector<Vector> points;
  std::vector<double> bulges;
  for (const DxfRecord& record : entity.vertices) {
    const DxfFields vertex(record);
    if ((vertex.integer(70) & frame_vertex_flag) != 0) continue;
    points.push_back(vertex.point(10));
    bulges.push_back(vertex.number(42, 0));
  }
  if (points.empty()) return linework.skip("POLYLINE without a vertex to draw", entity.type.line);
  if ((flags & in_space_flag) != 0)
    return draw_dxf_sides_in_space(entity, points, (flags & 1) != 0, linework);
  const double elevation = entity.fields.number(30, entity.fields.number(38, points.front().z()));
  draw_dxf_sides(entity, points, bulges, elevation, linework);
}

/// Knots that only rounding parts become one.
Values merged_dxf_knots(std::vector<double> knots) {
  if (!std::ranges::is_sorted(knots)) fail("the knots of the SPLINE decrease");
  const double apart = same_shape * (knots.back() - knots.front());
  require_finite(apart, "the range of the SPLINE's knots");
  for (std::size_t i = 1; i < knots.size(); ++i) {
    if (knots[i] - knots[i - 1] <= apart) knots[i] = knots[i - 1];
  }
  return to_values(knots);
}

/// The ends need not be clamped, which is how a periodic spline is stored, and a knot may repeat at will.
std::vector<Segment> dxf_spline_pieces(int degree, const Values& knots, const std::vector<Vector>& points,
                                       const std::vector<double>& given_weights) {
  const Index count = std::ssize(points);
  Points poles(count, 3);
  for (Index i = 0; i < count; ++i) poles.row(i) = points[i];
  require_points(poles, "control points");
  const Values weights = given_weights.empty() ? Values::Ones(count) : to_values(given_weights);
  require_weights(weights, count);
  if (weights.minCoeff() <= 0) fail("a spline's weights must be positive");
  const Spline whole{degree, knots, to_homogeneous(poles, weights, points[0])};
  std::vector<Segment> pieces;
  double from = knots[degree];
  for (Index i = degree + 1; i <= count; ++i) {
    if (knots[i] == from || (i < count && knots[i + degree - 1] != knots[i])) continue;
    pieces.emplace_back(curve_of(segment(whole, {from, knots[i]}), points[0]));
    from = knots[i];
  }
  if (pieces.empty()) fail("the knots of the SPLINE leave it no span");
  return pieces;
}

void draw_dxf_spline(const DxfEntity& entity, Linework& linework) {
  const std::vector<Vector> poles = entity.fields.points(10);
  // The file does not say how fit points are spaced in the parameter, and programs differ.
  if (poles.empty()) return linework.skip("SPLINE with fit points but no control points", entity.type.line);
  const int degree = entity.fields.integer(71, 3);
  const std::vector<double> knots = entity.fields.numbers(40);
  if (degree < 1 || degree > limits::nurbs_degree)
    return linework.skip(fmt::format("SPLINE of degree {}", degree), entity.type.line);
  if (std::ssize(poles) <= degree || std::ssize(knots) != std::ssize(poles) + degree + 1)
    return linework.skip("SPLINE whose knots do not suit its control points", entity.type.line);
  const std::vector<double> weights = entity.fields.numbers(41);
  const FlattenedPoints flat = flattened_points(entity, poles);
  const std::vector<Segment> pieces = at_place(dxf_place_of(entity), [&] {
    return dxf_spline_pieces(degree, merged_dxf_knots(knots), flat.points, weights);
  });
  add_dxf_curve(entity, pieces, flat.place, linework, flat.rise);
}

}  // namespace

Placement dxf_object_axes(const DxfEntity& entity) {
  const Vector z = entity.fields.point(210, Vector::UnitZ()).stableNormalized();
  if (z.isZero(0)) return {};             // as some programs write for the default
  constexpr double near_pole = 1.0 / 64;  // from the format's "arbitrary axis algorithm"
  const bool polar = std::abs(z.x()) < near_pole && std::abs(z.y()) < near_pole;
  const Vector x = cross(polar ? Vector::UnitY() : Vector::UnitZ(), z).normalized();
  return Placement::of_axes(x, cross(z, x), z);
}

void draw_dxf_entity(const DxfEntity& entity, Linework& linework) {
  constexpr std::pair<std::string_view, void (*)(const DxfEntity&, Linework&)> curves[] = {
      {"LINE", draw_dxf_line},        {"ARC", draw_dxf_arc},       {"CIRCLE", draw_dxf_circle},
      {"ELLIPSE", draw_dxf_ellipse},  {"SPLINE", draw_dxf_spline}, {"LWPOLYLINE", draw_dxf_light_polyline},
      {"POLYLINE", draw_dxf_polyline}};
  for (const auto& [type, draw] : curves) {
    if (entity.type.says(type)) return draw(entity, linework);
  }
  linework.skip(word_for_message(entity.type.value), entity.type.line);
}

}  // namespace epicycle::detail
