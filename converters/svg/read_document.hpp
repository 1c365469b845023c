#pragma once

#include <deque>
#include <pugixml.hpp>

#include "drawing/linework.hpp"
#include "numeric/check.hpp"
#include "svg/read_style.hpp"

namespace epicycle::detail {

/// The XML of an SVG, with its ids and style sheets. No entity is expanded, and no other file opened.
class SvgDocument {
 public:
  /// Names in `linework` the style rules that are not applied. Throws Error unless this is well-formed SVG.
  SvgDocument(std::string_view text, Linework& linework);

  pugi::xml_node root() const { return xml_.document_element(); }
  /// Without its prefix; empty for text, and for an element of another namespace, which draws nothing.
  std::string_view name_of(pugi::xml_node node) const;
  std::size_t line_of(pugi::xml_node node) const;
  /// Such as "line 3: path".
  std::string place_of(pugi::xml_node node) const;
  /// What a `use` refers to; null if that is not in this file.
  pugi::xml_node target_of(pugi::xml_node use) const;
  /// From its attributes, the sheets and its own style. Valid until the next call.
  SvgStyle style_of(pugi::xml_node node);

  /// Gives `parse` an attribute's text, and puts the place in front of any refusal.
  template <class Parse>
  auto parsed(pugi::xml_node node, const char* attribute, const Parse& parse) const {
    try {
      return parse(trimmed_value(node, attribute));
    } catch (const Error& error) {
      throw placed(fmt::format("{}, {}", place_of(node), attribute), error);
    }
  }
  static std::string_view trimmed_value(pugi::xml_node node, const char* attribute);

 private:
  void index(pugi::xml_node node, Linework& linework);

  pugi::xml_document xml_;
  std::vector<std::ptrdiff_t> line_starts_{0};
  std::map<std::string_view, pugi::xml_node> ids_;
  /// Of each prefix that is declared, whether it stands for SVG.
  std::map<std::string_view, bool> prefixes_;
  std::deque<std::string> sheet_texts_;
  SvgStyleSheet sheet_;
  std::string inline_style_;
};

}  // namespace epicycle::detail
