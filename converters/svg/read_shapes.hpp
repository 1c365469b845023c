#pragma once

#include "svg/read_document.hpp"
#include "svg/read_values.hpp"

/// The geometry in the attributes of SVG's elements. Each function throws Error with the place.
namespace epicycle::detail {

/// An element, and the size in x and y that its percentages are of. That is NaN where nothing gives it.
struct SvgElement {
  const SvgDocument& document;
  pugi::xml_node node;
  Vector viewport;

  /// In its own units, unless it is missing or "auto".
  std::optional<double> length(const char* attribute, double whole) const;
  /// From two lengths, which are 0 if they are missing.
  Vector point(const char* x, const char* y) const;
};

bool is_svg_shape(std::string_view name);
std::vector<SvgSubpath> svg_shape(const SvgElement& shape);

/// What the elements within an svg or a symbol are drawn in.
struct SvgViewport {
  Placement place{};
  Vector size = Vector::Zero();
};

/// By its viewBox and preserveAspectRatio, at this width and height. If one is NaN, it follows from the
/// other.
SvgViewport svg_viewport(const SvgElement& element, const Vector& size);

}  // namespace epicycle::detail
