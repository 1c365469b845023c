#include "svg/read_style.hpp"

#include <algorithm>

#include "drawing/linework.hpp"
#include "numeric/check.hpp"
#include "text/text.hpp"

namespace epicycle::detail {
namespace {

/// Removes the text up to the first of the marks, and that mark.
std::string_view take_css_part(std::string_view& text, std::string_view marks) {
  const std::string_view part = text.substr(0, text.find_first_of(marks));
  text.remove_prefix(std::min(text.size(), part.size() + 1));
  return trimmed(part);
}

/// Removes what follows an opening brace, up to the one that closes it.
std::string_view take_css_block(std::string_view& text) {
  std::size_t end = 0;
  for (int depth = 1; end < text.size(); ++end) {
    depth += int{text[end] == '{'} - int{text[end] == '}'};
    if (depth == 0) break;
  }
  const std::string_view block = text.substr(0, end);
  text.remove_prefix(std::min(text.size(), end + 1));
  return block;
}

}  // namespace

void SvgStyle::set(std::string_view name, std::string_view value, Rank rank) {
  for (std::size_t i = 0; i < values_.size(); ++i) {
    if (name == svg_property_names[i] && rank >= values_[i].second) values_[i] = {trimmed(value), rank};
  }
}

bool SvgStyle::declare(std::string_view text, Rank rank) {
  bool matters = false;
  while (!text.empty()) {
    std::string_view rest = take_css_part(text, ";{}");
    const std::string name = lower_case(take_css_part(rest, ":"));
    const std::string_view value = take_css_part(rest, "!");
    rank[0] = rest.empty() ? 0 : 1;
    set(name, value, rank);
    matters = matters || std::ranges::find(svg_property_names, name) != svg_property_names.end();
  }
  return matters;
}

void SvgStyle::merge(const SvgStyle& other) {
  for (std::size_t i = 0; i < values_.size(); ++i) {
    if (other.values_[i].second > values_[i].second) values_[i] = other.values_[i];
  }
}

std::string css_without_comments(std::string text) {
  for (std::size_t at = text.find("/*"); at != text.npos; at = text.find("/*", at)) {
    const std::size_t end = std::min(text.find("*/", at + 2), text.size() - 2) + 2;
    while (at < end) text[at++] = ' ';
  }
  return text;
}

bool SvgStyleSheet::add_rule(std::string_view selectors, std::string_view declarations) {
  ++count_;
  std::array<SvgStyle, 4> by_weight;
  for (std::size_t weight = 0; weight < by_weight.size(); ++weight) {
    if (!by_weight[weight].declare(declarations, {0, weight, count_})) return true;
  }
  // These are parsed again for each element that the rule selects.
  constexpr std::size_t longest_transform = 400;
  if (by_weight[0][SvgProperty::transform].size() + by_weight[0][SvgProperty::transform_origin].size() >
      longest_transform)
    return false;
  bool understood = true;
  while (!selectors.empty()) {
    const std::string_view selector = take_css_part(selectors, ",");
    if (selector.empty() || selector.find_first_of(" \t\n>+~:[@\\") != selector.npos ||
        selector.find_first_of(".#", 1) != selector.npos) {
      understood = false;
      continue;
    }
    const std::size_t weight = selector[0] == '#' ? 3 : selector[0] == '.' ? 2 : selector == "*" ? 0 : 1;
    rules_[std::string(selector)].merge(by_weight[weight]);
    require_drawing_points(static_cast<double>(rules_.size() * svg_property_names.size()));
  }
  return understood;
}

std::size_t SvgStyleSheet::add(std::string_view text) {
  std::size_t passed_over = 0;
  while (!text.empty()) {
    const std::size_t mark = text.find_first_of("{;");
    const bool has_block = mark != text.npos && text[mark] == '{';
    const std::string_view selectors = take_css_part(text, "{;");
    if (has_block ? !add_rule(selectors, take_css_block(text)) : selectors.starts_with("@import"))
      ++passed_over;
  }
  return passed_over;
}

SvgStyle SvgStyleSheet::style_of(std::string_view element, std::string_view classes,
                                 std::string_view id) const {
  SvgStyle style;
  if (rules_.empty()) return style;
  const auto apply = [&](std::string_view mark, std::string_view name) {
    const auto rule = rules_.find(std::string(mark).append(name));
    if (rule != rules_.end()) style.merge(rule->second);
  };
  apply("*", "");
  apply("", element);
  while (!classes.empty()) apply(".", take_css_part(classes, " "));
  apply("#", id);
  return style;
}

}  // namespace epicycle::detail
