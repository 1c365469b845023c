#pragma once

#include <optional>
#include <string_view>

namespace epicycle::detail {

/// Millimetres in one of the unit, named in any letter case, if it is one.
std::optional<double> length_unit(std::string_view unit);

/// As `length_unit`. Throws Error, listing the units.
double millimetres_in(std::string_view unit);

/// A number with an optional unit, such as "0.05m", in millimetres. Throws Error.
double parse_length(std::string_view text);

/// Throws Error if just one side of `whole` has a unit: in 4x2cm, it could be meant for both.
void require_units_alike(std::string_view whole, std::string_view first, std::string_view second);

}  // namespace epicycle::detail
