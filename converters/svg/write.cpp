#include "svg/write.hpp"

#include <set>

#include "text/plain_number.hpp"
#include "text/text.hpp"

namespace epicycle::detail {
namespace {

/// SVG's y runs down the page.
std::string on_page(const Vector& point) { return plain_number(point.x()) + ',' + plain_number(-point.y()); }

/// Near half a turn or a whole one, the ends and the radius hardly fix the centre, so a wide arc goes in
/// parts.
std::string path_step(const Segment& arc) {
  if (arc.is_line()) return " L" + on_page(arc.end());
  constexpr double widest = 0.95 * pi;
  const int parts = static_cast<int>(std::ceil(std::abs(arc.angle()) / widest));
  std::string data;
  for (int i = 1; i <= parts; ++i) {
    data += fmt::format(" A{0},{0} 0 0 {1} {2}", plain_number(arc.radius()), arc.angle() > 0 ? 0 : 1,
                        on_page(arc.at(static_cast<double>(i) / parts)));
  }
  return data;
}

std::vector<Segment> arcs_on_page(const CutPath& path) {
  const auto* circle = std::get_if<CutCircle>(&path.shape);
  if (circle == nullptr) return std::get<std::vector<Segment>>(path.shape);
  const Vector right = circle->centre + circle->radius * Vector::UnitX();
  const Vector left = circle->centre - circle->radius * Vector::UnitX();
  return {{right, left, pi}, {left, right, pi}};
}

/// Editors show it as the path's name. Empty if there is none, or an earlier path has it.
std::string id_attribute(std::string name, std::set<std::string>& taken) {
  for (char& letter : name) {
    const bool alphabetic =
        (letter >= 'a' && letter <= 'z') || (letter >= 'A' && letter <= 'Z') || !is_ascii({&letter, 1});
    if (!alphabetic && !is_digit(letter) && letter != '-' && letter != '.') letter = '_';
  }
  if (name.find_first_of("0123456789-.") == 0) name.insert(0, 1, '_');
  return name.empty() || !taken.insert(name).second ? "" : fmt::format(" id=\"{}\"", xml_text(name));
}

std::string path_element(const CutPath& path, std::set<std::string>& ids) {
  std::vector<Segment> arcs = arcs_on_page(path);
  if (path.closed) arcs.back() = arcs.back().with_ends(arcs.back().start(), arcs.front().start());
  std::string data = 'M' + on_page(arcs.front().start());
  for (const Segment& arc : arcs) data += path_step(arc);
  const std::string& name = path.report.name;
  // Laser drivers cut along a line of a thousandth of an inch or less, and engrave a wider one.
  return fmt::format(R"(<path{} fill="none" stroke="#000000" stroke-width="0.025" d="{}{}">{}</path>)"
                     "\n",
                     id_attribute(name, ids), data, path.closed ? " Z" : "",
                     name.empty() ? "" : "<title>" + xml_text(name) + "</title>");
}

}  // namespace

std::string xml_text(std::string_view text) {
  std::string result;
  for (const char32_t code : characters_of(text)) {
    if (std::u32string_view(U"<>&\"'\n\t\r").find(code) != std::u32string_view::npos) {
      result += fmt::format("&#{};", static_cast<unsigned>(code));
    } else if (code < ' ' || code == 0xFFFE || code == 0xFFFF) {
      // XML cannot hold these, even escaped; Unicode has a picture of each control character.
      result += utf8_of(std::u32string(1, code < ' ' ? 0x2400 + code : 0xFFFD));
    } else {
      result += utf8_of({&code, 1});
    }
  }
  return result;
}

std::string svg_to_scale(const CutSheet& sheet) {
  // In whole tenths of a millimetre, with a margin, since a line on the edge of the page may be clipped.
  constexpr double tenths = 10;
  const Vector low = (tenths * sheet.box.low.array() - 0.5).floor();
  const Vector high = (tenths * sheet.box.high.array() + 0.5).ceil();
  const Vector size = (high - low) / tenths;
  std::string text = fmt::format(
      R"(<?xml version="1.0" encoding="UTF-8"?>)"
      "\n"
      R"(<svg xmlns="http://www.w3.org/2000/svg" width="{0}mm" height="{1}mm" viewBox="{2} {3} {0} {1}">)"
      "\n",
      plain_number(size.x()), plain_number(size.y()), plain_number(low.x() / tenths),
      plain_number(-high.y() / tenths));
  std::set<std::string> ids;
  for (const CutPath& path : sheet.paths) text += path_element(path, ids);
  return text + "</svg>\n";
}

}  // namespace epicycle::detail
