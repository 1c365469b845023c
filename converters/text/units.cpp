#include "text/units.hpp"

#include "numeric/check.hpp"
#include "text/text.hpp"

namespace epicycle::detail {
namespace {

struct LengthUnit {
  std::string_view name;
  double millimetres;
};

constexpr LengthUnit length_units[] = {
    {"mm", 1},          {"millimetre", 1}, {"millimeter", 1}, {"cm", 10},           {"centimetre", 10},
    {"centimeter", 10}, {"m", 1000},       {"metre", 1000},   {"meter", 1000},      {"um", 1e-3},
    {"\u00B5m", 1e-3},  {"\u03BCm", 1e-3}, {"micron", 1e-3},  {"micrometre", 1e-3}, {"micrometer", 1e-3},
    {"nm", 1e-6},       {"km", 1e6},       {"in", 25.4},      {"inch", 25.4},       {"inches", 25.4},
    {"ft", 304.8},      {"foot", 304.8},   {"feet", 304.8}};

}  // namespace

std::optional<double> length_unit(std::string_view unit) {
  const std::string name = lower_case(trimmed(unit));
  for (const LengthUnit& known : length_units) {
    // Only words take a plural: "ms" is no length.
    const bool plural = known.name.size() > 4 && name == std::string(known.name) + 's';
    if (name == known.name || plural) return known.millimetres;
  }
  return std::nullopt;
}

double millimetres_in(std::string_view unit) {
  if (const auto millimetres = length_unit(unit)) return *millimetres;
  fail("unknown unit {}; use nm, um, mm, cm, m, km, in or ft", in_quotes(unit));
}

double parse_length(std::string_view text) {
  text = trimmed(text);
  const size_t end = text.find_last_of("0123456789.") + 1;  // 0 without a digit
  const auto number = parse_number(text.substr(0, end));
  if (!number) {
    fail("{} is not a length; write a finite number with a decimal point and an optional unit, as in 0.05m",
         in_quotes(text));
  }
  const double length = *number * (end == text.size() ? 1 : millimetres_in(text.substr(end)));
  require_finite(length, "the length " + in_quotes(text));
  return length;
}

void require_units_alike(std::string_view whole, std::string_view first, std::string_view second) {
  if (parse_number(trimmed(first)).has_value() != parse_number(trimmed(second)).has_value())
    fail("in {} give each side a unit, or neither", in_quotes(whole));
}

}  // namespace epicycle::detail
