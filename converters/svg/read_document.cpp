#include "svg/read_document.hpp"

#include <algorithm>

#include "text/text.hpp"

namespace epicycle::detail {
namespace {

/// The prefix, which may be empty, and the rest.
std::pair<std::string_view, std::string_view> xml_name_parts(std::string_view name) {
  const std::size_t colon = name.find(':');
  if (colon == name.npos) return {{}, name};
  return {name.substr(0, colon), name.substr(colon + 1)};
}

/// In the order of the text, without recursion.
pugi::xml_node next_xml_node(pugi::xml_node node) {
  if (!node.first_child().empty()) return node.first_child();
  while (!node.empty() && node.next_sibling().empty()) node = node.parent();
  return node.next_sibling();
}

/// The parser leaves such a reference as it stands.
bool has_entity_reference(std::string_view text) {
  for (std::size_t at = text.find('&'); at != text.npos; at = text.find('&', at)) {
    at = text.find_first_of(";& \t\n'\"()=", at + 1);
    if (at != text.npos && text[at] == ';') return true;
  }
  return false;
}

}  // namespace

SvgDocument::SvgDocument(std::string_view text, Linework& linework) {
  // Each tag costs memory, whether it is drawn or not.
  require_drawing_points(static_cast<double>(std::ranges::count(text, '<')) / 2);
  for (std::size_t at = text.find('\n'); at != text.npos; at = text.find('\n', at + 1))
    line_starts_.push_back(static_cast<std::ptrdiff_t>(at) + 1);
  const pugi::xml_parse_result parsed =
      xml_.load_buffer(text.data(), text.size(), pugi::parse_default, pugi::encoding_utf8);
  if (parsed.status != pugi::status_ok) {
    fail("line {}: this is not well-formed XML: {}",
         std::ranges::upper_bound(line_starts_, parsed.offset) - line_starts_.begin(),
         lower_case(parsed.description()));
  }
  const auto [prefix, name] = xml_name_parts(root().name());
  if (name != "svg") fail("this is not an SVG: its outermost element is {}", in_quotes(root().name()));
  // Its namespace may be missing, or stand in an entity.
  prefixes_ = {{prefix, true}, {"", true}};
  for (pugi::xml_node node = root(); !node.empty(); node = next_xml_node(node)) index(node, linework);
}

void SvgDocument::index(pugi::xml_node node, Linework& linework) {
  for (const pugi::xml_attribute attribute : node.attributes()) {
    const auto [prefix, name] = xml_name_parts(attribute.name());
    if (prefix == "xmlns")
      prefixes_.emplace(name, trimmed(attribute.value()) == "http://www.w3.org/2000/svg");
    if (name == "id" && (prefix.empty() || prefix == "xml")) ids_.emplace(attribute.value(), node);
  }
  if (name_of(node) != "style") return;
  std::string text;
  for (const pugi::xml_node part : node.children()) text += part.value();
  sheet_texts_.push_back(css_without_comments(std::move(text)));
  for (std::size_t rules = sheet_.add(sheet_texts_.back()); rules > 0; --rules)
    linework.skip("style rule", line_of(node));
}

std::string_view SvgDocument::name_of(pugi::xml_node node) const {
  const auto [prefix, name] = xml_name_parts(node.name());
  const auto declared = prefixes_.find(prefix);
  const bool of_svg = declared != prefixes_.end() ? declared->second : prefix == "svg";
  return of_svg ? name : std::string_view();
}

std::size_t SvgDocument::line_of(pugi::xml_node node) const {
  return static_cast<std::size_t>(std::ranges::upper_bound(line_starts_, node.offset_debug()) -
                                  line_starts_.begin());
}

std::string SvgDocument::place_of(pugi::xml_node node) const {
  return fmt::format("line {}: {}", line_of(node), word_for_message(name_of(node)));
}

pugi::xml_node SvgDocument::target_of(pugi::xml_node use) const {
  std::string_view link = trimmed(use.attribute("href").value());
  for (const pugi::xml_attribute attribute : use.attributes()) {
    if (link.empty() && xml_name_parts(attribute.name()).second == "href") link = trimmed(attribute.value());
  }
  const auto found = link.starts_with('#') ? ids_.find(link.substr(1)) : ids_.end();
  return found == ids_.end() ? pugi::xml_node() : found->second;
}

std::string_view SvgDocument::trimmed_value(pugi::xml_node node, const char* attribute) {
  const std::string_view text = trimmed(node.attribute(attribute).value());
  if (has_entity_reference(text)) fail("an XML entity is not expanded; save the file as plain SVG");
  return text;
}

SvgStyle SvgDocument::style_of(pugi::xml_node node) {
  const auto as_it_is = [](std::string_view text) { return text; };
  SvgStyle style;
  for (const char* name : svg_property_names)
    style.set(name, parsed(node, name, as_it_is), SvgStyle::of_attribute);
  style.merge(sheet_.style_of(name_of(node), node.attribute("class").value(), node.attribute("id").value()));
  inline_style_ = css_without_comments(std::string(parsed(node, "style", as_it_is)));
  style.declare(inline_style_, SvgStyle::of_inline_style);
  return style;
}

}  // namespace epicycle::detail
