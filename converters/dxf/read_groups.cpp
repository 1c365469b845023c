#include "dxf/read_groups.hpp"

#include <algorithm>
#include <charconv>
#include <cmath>

#include "drawing/linework.hpp"
#include "numeric/check.hpp"
#include "text/text.hpp"

namespace epicycle::detail {
namespace {

constexpr int dxf_comment = 999;

std::optional<DxfGroup> unit_in_header(const DxfRecord& header) {
  DxfCursor cursor(header.body, header.type.line);
  while (const auto group = cursor.next()) {
    if (group->code != 9 || !group->says("$INSUNITS")) continue;
    if (auto value = cursor.next(); value && value->code != 9) return value;
  }
  return std::nullopt;
}

/// Reads up to the next group with code 0, which becomes `type`.
DxfRecord take_dxf_record(DxfCursor& cursor, std::optional<DxfGroup>& type) {
  DxfRecord record{type.value_or(DxfGroup{})};
  const std::string_view text = cursor.rest();
  while ((type = cursor.next()) && type->code != 0) {
    record.body = text.substr(0, text.size() - cursor.rest().size());
    record.points += type->code == 10 ? 1 : 0;
  }
  return record;
}

}  // namespace

double DxfGroup::number() const {
  std::optional<double> result = parse_number(value);
  if (!result) {
    // Some programs follow their locale. A line holds one number, so a comma can mean nothing else.
    std::string with_point(value);
    std::ranges::replace(with_point, ',', '.');
    result = parse_number(with_point);
  }
  if (!result || !std::isfinite(*result))
    fail("line {}: group {} needs a finite number, not {}", line, code, in_quotes(value));
  return *result;
}

int DxfGroup::integer() const {
  const double result = number();
  if (result != std::round(result) || std::abs(result) > std::numeric_limits<int>::max())
    fail("line {}: group {} needs a whole number, not {}", line, code, in_quotes(value));
  return static_cast<int>(result);
}

bool DxfGroup::says(std::string_view word) const {
  return std::ranges::equal(value, word, [](char given, char capital) {
    return given == capital || (given >= 'a' && given <= 'z' && given - 'a' == capital - 'A');
  });
}

std::string_view DxfCursor::take_line() {
  const std::string_view line = rest_.substr(0, rest_.find('\n'));
  rest_.remove_prefix(std::min(rest_.size(), line.size() + 1));
  ++line_;
  return trimmed(line);
}

std::optional<DxfGroup> DxfCursor::next() {
  while (!rest_.empty()) {
    const std::string_view word = take_line();
    if (word.empty()) continue;
    int code = 0;
    const auto [end, error] = std::from_chars(word.data(), word.data() + word.size(), code);
    if (error != std::errc() || end != word.data() + word.size())
      fail("line {}: {} stands where a DXF has a group code, a whole number", line_, in_quotes(word));
    const std::string_view value = take_line();
    if (code != dxf_comment) return DxfGroup{code, value, line_};
  }
  return std::nullopt;
}

DxfFields::DxfFields(const DxfRecord& record) : type_(record.type) {
  DxfCursor cursor(record.body, record.type.line);
  bool private_data = false;  // an application's, between braces, with codes of any meaning
  while (const auto group = cursor.next()) {
    if (group->code == 102) private_data = group->value.starts_with('{');
    if (!private_data) groups_.push_back(*group);
  }
}

const DxfGroup* DxfFields::find(int code) const {
  const auto found = std::ranges::find(groups_, code, &DxfGroup::code);
  return found == groups_.end() ? nullptr : &*found;
}

std::string_view DxfFields::text(int code) const {
  const DxfGroup* group = find(code);
  return group != nullptr ? group->value : std::string_view();
}

double DxfFields::number(int code, double otherwise) const {
  const DxfGroup* group = find(code);
  return group != nullptr ? group->number() : otherwise;
}

int DxfFields::integer(int code, int otherwise) const {
  const DxfGroup* group = find(code);
  return group != nullptr ? group->integer() : otherwise;
}

double DxfFields::number(int code) const {
  const DxfGroup* group = find(code);
  if (group == nullptr)
    fail("line {}: the {} lacks group {}", type_.line, word_for_message(type_.value), code);
  return group->number();
}

Vector DxfFields::point(int code) const {
  constexpr int elevation = 38;  // which stood for every z before R11
  return {number(code), number(code + 10), number(code + 20, number(elevation, 0))};
}

Vector DxfFields::point(int code, const Vector& otherwise) const {
  return {number(code, otherwise.x()), number(code + 10, otherwise.y()), number(code + 20, otherwise.z())};
}

std::vector<double> DxfFields::numbers(int code) const {
  std::vector<double> values;
  for (const DxfGroup& group : groups_) {
    if (group.code == code) values.push_back(group.number());
  }
  return values;
}

std::vector<Vector> DxfFields::points(int code) const {
  const std::vector<double> y = numbers(code + 10);
  std::vector<Vector> points;
  for (const DxfGroup& group : groups_) {
    if (group.code == code) points.emplace_back(group.number(), 0, 0);
    if (group.code == code + 20 && !points.empty()) points.back().z() = group.number();
  }
  if (y.size() != points.size()) {
    fail("line {}: the {} has {} values of x and {} of y", type_.line, word_for_message(type_.value),
         points.size(), y.size());
  }
  for (std::size_t i = 0; i < y.size(); ++i) points[i].y() = y[i];
  return points;
}

DxfSections dxf_sections_of(std::string_view text) {
  DxfSections sections;
  DxfCursor cursor(text);
  DxfGroup section;  // its name, while one is open
  std::optional<DxfGroup> type = cursor.next();
  while (type && !type->says("EOF")) {
    const DxfRecord record = take_dxf_record(cursor, type);
    if (record.type.says("SECTION")) {
      section = DxfCursor(record.body, record.type.line).next().value_or(DxfGroup{});
      if (section.says("HEADER")) sections.unit = unit_in_header(record);
    } else if (record.type.says("ENDSEC")) {
      section = {};
    } else if (section.says("ENTITIES")) {
      sections.entities.push_back(record);
    } else if (section.says("BLOCKS")) {
      sections.blocks.push_back(record);
    } else if (section.says("TABLES") && record.type.says("LAYER")) {
      sections.layers.push_back(record);
    }
    require_drawing_points(
        static_cast<double>(sections.entities.size() + sections.blocks.size() + sections.layers.size()));
  }
  if (!type && !section.value.empty())
    fail("the file is cut short in its {} section, which starts at line {}", word_for_message(section.value),
         section.line);
  return sections;
}

}  // namespace epicycle::detail
