#pragma once

#include <optional>
#include <string_view>

namespace epicycle::detail {

/// Also without the no-break spaces that come with pasted text.
std::string_view trimmed_cell(std::string_view cell);

std::string_view without_parentheses(std::string_view cell);

/// A number as a spreadsheet shows it: with this decimal mark, and perhaps with thousands marks.
std::optional<double> number_in_cell(std::string_view cell, char decimal);

/// With either decimal mark.
bool is_number_cell(std::string_view cell);

}  // namespace epicycle::detail
