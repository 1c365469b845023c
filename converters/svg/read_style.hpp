#pragma once

#include <array>
#include <map>
#include <string>
#include <string_view>

/// As much of CSS as decides whether, and where, an element is drawn.
namespace epicycle::detail {

/// Those from `clip_path` on are effects, which are named but not applied.
enum class SvgProperty {
  display,
  visibility,
  fill,
  stroke,
  transform,
  transform_origin,
  transform_box,
  clip_path,
  mask,
  filter,
  marker,
  marker_start,
  marker_mid,
  marker_end
};

inline constexpr std::array<const char*, 14> svg_property_names{
    "display",   "visibility", "fill",   "stroke", "transform",    "transform-origin", "transform-box",
    "clip-path", "mask",       "filter", "marker", "marker-start", "marker-mid",       "marker-end"};

/// For each property, the value that has won so far. The text must outlive it.
class SvgStyle {
 public:
  /// Whether it is important, the weight of its selector, and its place among the rules.
  using Rank = std::array<std::size_t, 3>;
  static constexpr Rank of_attribute{0, 0, 0};
  static constexpr Rank of_inline_style{0, 4, 0};

  /// Empty if it is not set.
  std::string_view operator[](SvgProperty property) const {
    return values_[static_cast<std::size_t>(property)].first;
  }
  /// Passes over other properties.
  void set(std::string_view name, std::string_view value, Rank rank);
  /// Declarations, such as "fill: none; stroke: red". Gives whether any of them is of these properties.
  bool declare(std::string_view text, Rank rank);
  void merge(const SvgStyle& other);

 private:
  std::array<std::pair<std::string_view, Rank>, svg_property_names.size()> values_{};
};

/// Blanks out the comments.
std::string css_without_comments(std::string text);

/// Rules whose selector is one element, one class, one id or *.
class SvgStyleSheet {
 public:
  /// The text has no comments, and must outlive the sheet. Gives how many rules that matter were passed over.
  std::size_t add(std::string_view text);
  SvgStyle style_of(std::string_view element, std::string_view classes, std::string_view id) const;

 private:
  bool add_rule(std::string_view selectors, std::string_view declarations);

  std::map<std::string, SvgStyle, std::less<>> rules_;
  std::size_t count_ = 0;
};

}  // namespace epicycle::detail
