#include "svg/read_shapes.hpp"

#include <algorithm>

namespace epicycle::detail {
namespace {

std::optional<double> svg_extent(const SvgElement& shape, const char* attribute, double whole) {
  const std::optional<double> size = shape.length(attribute, whole);
  if (size && *size < 0)
    fail("{}, {}: it cannot be negative", shape.document.place_of(shape.node), attribute);
  return size;
}

/// Either of rx and ry stands for the other if that is missing.
Vector svg_radii(const SvgElement& shape) {
  const std::optional<double> x = svg_extent(shape, "rx", shape.viewport.x());
  const std::optional<double> y = svg_extent(shape, "ry", shape.viewport.y());
  return {x.value_or(y.value_or(0)), y.value_or(x.value_or(0)), 0};
}

std::vector<SvgSubpath> svg_oval(const SvgElement& shape, const Vector& radii) {
  if (radii.x() == 0 || radii.y() == 0) return {};
  const Vector centre = shape.point("cx", "cy");
  std::vector<Segment> halves = unit_circle();
  at_place(shape.document.place_of(shape.node), [&] {
    for (Segment& half : halves) half = half.mapped(Placement::scaling(radii.x(), radii.y()).linear, centre);
  });
  return {{halves, true}};
}

std::vector<SvgSubpath> svg_circle(const SvgElement& shape) {
  const double radius = svg_extent(shape, "r", shape.viewport.norm() / std::numbers::sqrt2).value_or(0);
  return svg_oval(shape, {radius, radius, 0});
}

std::vector<SvgSubpath> svg_ellipse(const SvgElement& shape) { return svg_oval(shape, svg_radii(shape)); }

std::vector<SvgSubpath> svg_rect(const SvgElement& shape) {
  const Vector low = shape.point("x", "y");
  const double width = svg_extent(shape, "width", shape.viewport.x()).value_or(0);
  const Vector size(width, svg_extent(shape, "height", shape.viewport.y()).value_or(0), 0);
  if (size.x() == 0 || size.y() == 0) return {};
  Vector radii = svg_radii(shape).cwiseMin(size / 2);
  const bool rounded = radii.x() > 0 && radii.y() > 0;
  if (!rounded) radii.setZero();
  std::vector<Segment> pieces;
  Vector corner = low;
  Vector along = Vector::UnitX();
  for (int side = 0; side < 4; ++side, along = to_the_left(along)) {
    const Vector next = corner + along.cwiseProduct(size);
    const Vector end = next - along.cwiseProduct(radii);
    pieces.emplace_back(corner + along.cwiseProduct(radii), end);
    corner = next;
    if (!rounded) continue;
    pieces.push_back(at_place(shape.document.place_of(shape.node), [&] {
      return Segment(Vector::Zero(), along + to_the_left(along), pi / 2)
          .mapped(Placement::scaling(radii.x(), radii.y()).linear, end);
    }));
  }
  return {{pieces, true}};
}

std::vector<SvgSubpath> svg_line(const SvgElement& shape) {
  const Vector start = shape.point("x1", "y1");
  return {{{Segment(start, shape.point("x2", "y2"))}}};
}

std::vector<SvgSubpath> svg_sides(const SvgElement& shape) {
  SvgSubpath sides{.closed = shape.document.name_of(shape.node) == "polygon"};
  shape.document.parsed(shape.node, "points", [&](std::string_view text) {
    std::optional<Vector> before;
    for (SvgScanner scanner(text); scanner.peek() != 0;) {
      const Vector point = scanner.point();
      if (before) sides.pieces.emplace_back(*before, point);
      before = point;
      require_drawing_points(static_cast<double>(sides.pieces.size()));
    }
  });
  return sides.pieces.empty() ? std::vector<SvgSubpath>() : std::vector{sides};
}

std::vector<SvgSubpath> svg_path_element(const SvgElement& shape) {
  return shape.document.parsed(shape.node, "d",
                               [](std::string_view data) { return svg_path(data == "none" ? "" : data); });
}

struct SvgShapeReader {
  std::string_view name;
  std::vector<SvgSubpath> (*read)(const SvgElement&);
};

constexpr SvgShapeReader svg_shape_readers[] = {
    {"path", svg_path_element}, {"rect", svg_rect},     {"circle", svg_circle}, {"ellipse", svg_ellipse},
    {"line", svg_line},         {"polygon", svg_sides}, {"polyline", svg_sides}};

struct SvgAspectRule {
  bool uniform = true;
  bool slice = false;
  /// How much of the spare room lies before the viewBox.
  Vector alignment{0.5, 0.5, 0};
};

SvgAspectRule svg_aspect_rule(std::string_view text) {
  SvgScanner scanner(text);
  std::string_view align = scanner.word();
  if (align == "defer") align = scanner.word();
  const std::string_view cover = scanner.word();
  SvgAspectRule rule{align != "none", cover == "slice"};
  bool known = align.empty() || align == "none";
  constexpr std::string_view places[] = {"Min", "Mid", "Max"};
  for (int i = 0; i < 9 && !known; ++i) {
    known = align == fmt::format("x{}Y{}", places[i % 3], places[i / 3]);
    rule.alignment = Eigen::Vector3i(i % 3, i / 3, 0).cast<double>() / 2;
  }
  if (!known || scanner.peek() != 0 || !(cover.empty() || cover == "meet" || rule.slice))
    fail("{} is not like \"xMidYMid meet\", nor \"none\"", in_quotes(text));
  return rule;
}

std::vector<double> svg_view_box(std::string_view text) {
  std::vector<double> box = svg_numbers(text);
  if (!box.empty() && (box.size() != 4 || box[2] <= 0 || box[3] <= 0))
    fail("it needs x, y, and a positive width and height, not {}", in_quotes(text));
  return box;
}

}  // namespace

std::optional<double> SvgElement::length(const char* attribute, double whole) const {
  return document.parsed(node, attribute, [&](std::string_view text) {
    return text.empty() || text == "auto" ? std::nullopt : std::optional(svg_length(text, whole));
  });
}

Vector SvgElement::point(const char* x, const char* y) const {
  const double first = length(x, viewport.x()).value_or(0);
  return {first, length(y, viewport.y()).value_or(0), 0};
}

bool is_svg_shape(std::string_view name) {
  return std::ranges::count(svg_shape_readers, name, &SvgShapeReader::name) > 0;
}

std::vector<SvgSubpath> svg_shape(const SvgElement& shape) {
  return std::ranges::find(svg_shape_readers, shape.document.name_of(shape.node), &SvgShapeReader::name)
      ->read(shape);
}

SvgViewport svg_viewport(const SvgElement& element, const Vector& size) {
  if (size.x() <= 0 || size.y() <= 0)
    fail("{}: its width and its height must be positive", element.document.place_of(element.node));
  const std::vector<double> box = element.document.parsed(element.node, "viewBox", svg_view_box);
  if (box.empty()) return {{}, size};
  const SvgAspectRule rule = element.document.parsed(element.node, "preserveAspectRatio", svg_aspect_rule);
  const Vector inner(box[2], box[3], 0);
  double x = size.x() / inner.x();
  double y = size.y() / inner.y();
  if (std::isnan(x) && std::isnan(y)) x = y = 1;
  // These two pass over a NaN.
  if (rule.uniform || std::isnan(x + y)) x = y = rule.slice ? std::fmax(x, y) : std::fmin(x, y);
  const Placement scaling = Placement::scaling(x, y);
  const Vector spare = size - scaling(inner);
  const Vector margin = spare.allFinite() ? Vector(spare.cwiseProduct(rule.alignment)) : Vector::Zero();
  return {Placement::moving(margin) * scaling * Placement::moving({-box[0], -box[1], 0}), inner};
}

}  // namespace epicycle::detail
