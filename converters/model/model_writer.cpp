#include <fmt/ranges.h>

#include "epicycle/limits.hpp"
#include "forms/spline.hpp"
#include "model/json.hpp"
#include "model/model_reader.hpp"
#include "numeric/check.hpp"

namespace epicycle {
namespace detail {
namespace {

/// A list with each item on a line of its own, `depth` levels in.
std::string listed_lines(const std::vector<std::string>& items, size_t depth) {
  const std::string new_line = '\n' + std::string(2 * depth + 1, ' ');
  return fmt::format("[{}{}]", new_line, fmt::join(items, "," + new_line));
}

std::string listed_points(const Points& points, size_t depth = 2) {
  std::vector<std::string> lines;
  lines.reserve(static_cast<size_t>(points.rows()));
  for (Eigen::Index i = 0; i < points.rows(); ++i) lines.push_back(json_numbers(points.row(i).transpose()));
  return listed_lines(lines, depth);
}

std::string model_field(std::string_view key, const std::string& value) {
  return fmt::format(",\n   \"{}\": {}", key, value);
}

std::string field_if_any(std::string_view key, const Values& numbers) {
  return numbers.size() > 0 ? model_field(key, json_numbers(numbers)) : "";
}

std::string basis_field(Basis basis) { return ", \"basis\": " + json_text(to_string(basis)); }

/// The rows of cos kt and of sin kt, from those of 1, cos t, sin t, ...
std::pair<Points, Points> cos_and_sin_rows(const Points& rows) {
  Points cos = Points::Zero(rows.rows() / 2 + 1, rows.cols());
  Points sin = cos;
  for (Eigen::Index i = 0; i < rows.rows(); ++i)
    (i > 0 && i % 2 == 0 ? sin : cos).row((i + 1) / 2) = rows.row(i);
  return {cos, sin};
}

template <class Form>
std::string polygon_fields(const Form& curve) {
  return model_field("points", listed_points(curve.points())) + field_if_any("weights", curve.weights()) +
         field_if_any("nodes", curve.nodes());
}

std::string barycentric_fields(const BarycentricState& state) {
  return (state.tangents.size() > 0 ? model_field("tangents", listed_points(state.tangents)) : "") +
         (state.spare ? model_field("spare", std::to_string(*state.spare)) : "");
}

std::string field_unless_usual(std::string_view key, const Vector& value, const Vector& usual) {
  const std::string text = json_numbers(value);
  return text == json_numbers(usual) ? "" : model_field(key, text);
}

std::string model_fields(const RationalCurve& curve) {
  return basis_field(curve.basis()) + polygon_fields(curve);
}

std::string plane_fields(const Plane& frame, std::string_view origin_key) {
  const Plane usual;
  return field_unless_usual(origin_key, frame.origin, usual.origin) +
         field_unless_usual("x_axis", frame.x_axis, usual.x_axis) +
         field_unless_usual("normal", frame.normal, usual.normal);
}

std::string piece_entry(const Contour::Piece& piece) {
  if (const auto& spline = piece.spline) {
    return fmt::format(R"({{"kind": "spline", "degree": {}, "knots": {}{}, "points": {}}})", spline->degree,
                       json_numbers(flat_knots(*spline)),
                       spline->rational() ? R"(, "weights": )" + json_numbers(spline->weights) : "",
                       listed_points(spline->poles.leftCols(2), 3));
  }
  const std::string start = json_numbers(piece.start.head(2));
  if (piece.angle == 0) return fmt::format(R"({{"kind": "line", "start": {}}})", start);
  return fmt::format(R"({{"kind": "arc", "start": {}, "angle": {}}})", start, json_number(piece.angle));
}

std::string model_fields(const Contour& contour) {
  std::vector<std::string> pieces;
  for (const Contour::Piece& piece : contour.pieces()) pieces.push_back(piece_entry(piece));
  return model_field("pieces", listed_lines(pieces, 2)) + plane_fields(contour.frame(), "origin");
}

std::string model_fields(const PSpline& curve) {
  return fmt::format(R"(, "degree": {}{})", curve.degree(), curve.periodic() ? R"(, "closed": true)" : "") +
         model_field("knots", json_numbers(curve.knots())) +
         model_field("radii", json_numbers(curve.radii())) + plane_fields(curve.frame(), "centre");
}

std::string model_fields(const TrigCurve& curve) {
  std::string text = basis_field(curve.basis());
  if (curve.basis() != Basis::fourier) {
    return text + polygon_fields(curve) + barycentric_fields(curve.barycentric_state());
  }
  const auto [cos, sin] = cos_and_sin_rows(curve.points());
  text += model_field("cos", listed_points(cos)) + model_field("sin", listed_points(sin));
  if (curve.weights().size() == 0) return text;
  const auto [below_cos, below_sin] = cos_and_sin_rows(curve.weights());
  return text + model_field("denominator", fmt::format(R"({{"cos": {}, "sin": {}}})", json_numbers(below_cos),
                                                       json_numbers(below_sin)));
}

std::string model_fields(const CyclicSurface& surface) {
  const ControlNet& net = surface.net();
  std::vector<std::string> points;
  std::vector<std::string> weights;
  for (Eigen::Index first = 0; first < net.points.rows(); first += net.count_v) {
    points.push_back(listed_points(net.points.middleRows(first, net.count_v), 3));
    if (net.weights.size() > 0) weights.push_back(json_numbers(net.weights.segment(first, net.count_v)));
  }
  return basis_field(net.basis) + model_field("points", listed_lines(points, 2)) +
         (weights.empty() ? "" : model_field("weights", listed_lines(weights, 2))) +
         field_if_any("nodes_u", net.nodes_u) + field_if_any("nodes_v", net.nodes_v);
}

std::string model_fields(const PSplineSurface& surface) {
  const PolarNet& net = surface.net();
  return fmt::format(R"(, "basis": "{}", "degree": [{}, {}]{})", polar_basis_name(net.basis), net.degree_s,
                     net.degree_t, net.closed ? R"(, "closed": true)" : "") +
         model_field("knots", listed_lines({json_numbers(net.knots_s), json_numbers(net.knots_t)}, 2)) +
         model_field("radii", listed_points(net.radii)) + plane_fields(net.frame, "centre");
}

std::string model_entry(const Object& object) {
  if (object.name.size() > limits::name_bytes) {
    fail("the name {} is past the limit of {} bytes", in_quotes(object.name), limits::name_bytes);
  }
  return fmt::format(R"({{{}"type": "{}"{}}})",
                     object.name.empty() ? "" : "\"name\": " + json_text(object.name) + ", ",
                     type_name(object.geometry),
                     std::visit([](const auto& form) { return model_fields(form); }, object.geometry));
}

}  // namespace
}  // namespace detail

std::string to_json(const std::vector<Object>& objects) {
  // What could not be read back is not written.
  if (objects.empty() || objects.size() > limits::objects) {
    detail::fail("a model holds from 1 object to the limit of {}, not {}", limits::objects, objects.size());
  }
  std::string text = fmt::format(R"({{"epicycle": {}, "units": "mm", "objects": [)", detail::model_format);
  for (const Object& object : objects) {
    text += "\n  " + detail::model_entry(object) + (&object == &objects.back() ? "\n]}\n" : ",");
    if (text.size() > limits::file_bytes) {
      detail::fail("the model would be past the limit of {} MiB; write fewer objects to a file",
                   limits::file_bytes >> 20);
    }
  }
  return text;
}

}  // namespace epicycle
