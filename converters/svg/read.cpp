#include "svg/read.hpp"

#include <cstring>

#include "drawing/expansion.hpp"
#include "svg/read_shapes.hpp"
#include "text/text.hpp"
#include "text/units.hpp"

namespace epicycle::detail {
namespace {

/// Whether the element draws nothing where it stands, so that to pass over it loses nothing.
bool is_svg_definition(std::string_view name) {
  constexpr std::string_view names[] = {"",          "defs",     "symbol",         "style",          "title",
                                        "desc",      "metadata", "clipPath",       "mask",           "marker",
                                        "pattern",   "filter",   "linearGradient", "radialGradient", "font",
                                        "font-face", "view",     "color-profile"};
  return std::ranges::count(names, name) > 0;
}

bool is_svg_container(std::string_view name) {
  return name == "g" || name == "a" || name == "switch" || name == "svg" || name == "symbol";
}

/// Its width or height, or NaN if that is left to whatever shows it.
double svg_page_extent(const SvgElement& root, const char* attribute) {
  constexpr double unknown = std::numeric_limits<double>::quiet_NaN();
  if (trimmed(root.node.attribute(attribute).value()).ends_with('%')) return unknown;
  return root.length(attribute, unknown).value_or(unknown);
}

class SvgReader {
 public:
  explicit SvgReader(std::string_view text) : document_(text, linework_) {}

  Model read(const std::string& name, std::string_view units) && {
    const SvgElement root{document_, document_.root(), Vector::Zero()};
    points_in(root.node);
    const Vector size = page_size(root, units);
    const SvgViewport page = svg_viewport(root, size);
    // The origin stays that of the file's own coordinates, so only the page's scale matters.
    const Vector scale = page.place.linear.diagonal();
    const double unit = units.empty() ? millimetres_per_px : millimetres_in(units) / scale.x();
    Context context{Placement::scaling(unit, -unit), page.size};
    if (enter(root.node, context)) {
      context.place = context.place * Placement{page.place.linear};
      context.name = {};
      draw_children(root.node, context);
    }
    Model model = std::move(linework_).outlines(name);
    if (units.empty() && std::isnan(size.x()) && std::isnan(size.y())) {
      model.warnings.insert(model.warnings.begin(),
                            "the drawing has no width or height, so it is read at 96 units to the inch; set "
                            "its unit with `units`");
    }
    return model;
  }

 private:
  /// What an element takes from those around it.
  struct Context {
    Placement place;
    Vector viewport;
    std::string_view name{};
    bool filled = true;
    bool stroked = false;
    bool visible = true;
  };

  /// With `units`, a size in the units of a font does no harm.
  static Vector page_size(const SvgElement& root, std::string_view units) {
    try {
      const double width = svg_page_extent(root, "width");
      return {width, svg_page_extent(root, "height"), 0};
    } catch (const Error& error) {
      if (units.empty()) fail("{}, or set the drawing's unit with `units`", error.what());
      return {std::nan(""), std::nan(""), 0};
    }
  }

  double own_points(pugi::xml_node node) const {
    constexpr std::size_t cost_of_finding = 10;
    const bool values_unread = document_.name_of(node) == "image";
    std::size_t bytes = std::strlen(node.name()) + std::strlen(node.value());
    for (const pugi::xml_attribute attribute : node.attributes())
      bytes += cost_of_finding + std::strlen(attribute.name()) +
               (values_unread ? 0 : std::strlen(attribute.value()));
    return 1 + bytes / bytes_as_one_point;
  }

  double points_in(pugi::xml_node node) {
    const auto count = [&] {
      const std::string_view name = document_.name_of(node);
      double points = own_points(node);
      if (const pugi::xml_node target = name == "use" ? document_.target_of(node) : pugi::xml_node();
          !target.empty())
        points += points_in(target);
      if (!is_svg_container(name)) return points;
      for (const pugi::xml_node child : node.children())
        points += is_svg_definition(document_.name_of(child)) ? own_points(child) : points_in(child);
      return points;
    };
    return expansion_.points_of(node, count, [&] {
      return fmt::format("{} {}", document_.place_of(node), in_quotes(node.attribute("id").value()));
    });
  }

  void skip(std::string_view kind, pugi::xml_node node) {
    linework_.skip(std::string(kind), document_.line_of(node));
  }

  Placement transform_of(pugi::xml_node node, const SvgStyle& style, const Vector& viewport) const {
    if (style[SvgProperty::transform].empty()) return {};
    return at_place(document_.place_of(node) + ", transform", [&] {
      const std::string_view box = style[SvgProperty::transform_box];
      if (!box.empty() && box != "view-box")
        fail("it depends on a transform-box; apply the transform, and save again");
      const Vector origin = svg_transform_origin(style[SvgProperty::transform_origin], viewport);
      return Placement::moving(origin) * svg_transform(style[SvgProperty::transform]) *
             Placement::moving(-origin);
    });
  }

  /// Applies the element's own style and transform. False if it is not displayed.
  bool enter(pugi::xml_node node, Context& context) {
    const SvgStyle style = document_.style_of(node);
    const auto inherit = [&](SvgProperty property, bool& on) {
      constexpr std::size_t longest_keyword = 16;
      const std::string value = lower_case(style[property].substr(0, longest_keyword));
      if (!value.empty() && value != "inherit")
        on = value != "none" && value != "transparent" && value != "hidden" && value != "collapse";
    };
    bool displayed = true;
    inherit(SvgProperty::display, displayed);
    if (!displayed) {
      skip("hidden", node);
      return false;
    }
    inherit(SvgProperty::visibility, context.visible);
    inherit(SvgProperty::fill, context.filled);
    inherit(SvgProperty::stroke, context.stroked);
    for (auto i = static_cast<std::size_t>(SvgProperty::clip_path); i < svg_property_names.size(); ++i) {
      bool applied = false;
      inherit(static_cast<SvgProperty>(i), applied);
      if (applied) skip(svg_property_names[i], node);
    }
    if (const std::string_view id = node.attribute("id").value(); !id.empty()) context.name = id;
    context.place = context.place * transform_of(node, style, context.viewport);
    return true;
  }

  void draw_children(pugi::xml_node parent, const Context& context) {
    const bool first_only = document_.name_of(parent) == "switch";
    for (const pugi::xml_node child : parent.children()) {
      if (child.type() == pugi::node_pcdata && trimmed(child.value()).starts_with('&'))
        skip("XML entity", child);
      if (is_svg_definition(document_.name_of(child))) continue;
      if (!child.attribute("requiredExtensions").empty() || !child.attribute("systemLanguage").empty()) {
        skip("conditional", child);
        continue;
      }
      draw(child, context, {});
      if (first_only) return;
    }
  }

  /// `use` is what refers to the node, if anything does.
  void draw(pugi::xml_node node, Context context, pugi::xml_node use) {
    const std::string_view name = document_.name_of(node);
    if (!is_svg_container(name) && !is_svg_shape(name) && name != "use")
      return skip(word_for_message(name), node);
    if (!enter(node, context)) return;
    if (const std::string_view id = use.attribute("id").value(); !id.empty()) context.name = id;
    const SvgElement element{document_, node, context.viewport};
    if (is_svg_shape(name)) return draw_shape(element, context);
    if (name == "use" || name == "svg" || name == "symbol")
      context.place = context.place * Placement::moving(element.point("x", "y"));
    if (name == "use") {
      const pugi::xml_node target = document_.target_of(node);
      return target.empty() ? skip("use of what is not in the file", node) : draw(target, context, node);
    }
    if (name == "svg" || name == "symbol") {
      const auto extent = [&](const char* attribute, double whole) {
        const std::optional<double> given =
            SvgElement{document_, use, context.viewport}.length(attribute, whole);
        return given ? *given : element.length(attribute, whole).value_or(whole);
      };
      const double width = extent("width", context.viewport.x());
      const double height = extent("height", context.viewport.y());
      if (width == 0 || height == 0) return skip("hidden", node);
      const SvgViewport inner = svg_viewport(element, {width, height, 0});
      context.place = context.place * inner.place;
      context.viewport = inner.size;
    }
    draw_children(node, context);
  }

  void draw_shape(const SvgElement& shape, const Context& context) {
    if (!context.visible) return skip("hidden", shape.node);
    if (!context.filled && !context.stroked) return skip("with neither fill nor stroke", shape.node);
    for (SvgSubpath& subpath : svg_shape(shape)) {
      std::vector<Segment>& pieces = subpath.pieces;
      // A fill closes what it fills, but a straight stroke shows none.
      if (subpath.closed || (context.filled && !is_straight_run(pieces))) {
        Segment closing(pieces.back().end(), pieces.front().start());
        pieces.push_back(std::move(closing));
      }
      at_place(document_.place_of(shape.node), [&] {
        linework_.add(pieces, context.place, {document_.line_of(shape.node), context.name});
      });
    }
  }

  Linework linework_;
  SvgDocument document_;
  Expansion<pugi::xml_node> expansion_;
};

}  // namespace

bool looks_like_svg(std::string_view text) {
  return trimmed(text).starts_with('<') && (text.find("<svg") != text.npos || text.find(":svg") != text.npos);
}

Model read_svg(std::string_view text, const std::string& name, std::string_view units) {
  return SvgReader(text).read(name, units);
}

}  // namespace epicycle::detail
