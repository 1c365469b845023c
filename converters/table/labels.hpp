#pragma once

#include <string>
#include <vector>

#include "table/table.hpp"

namespace epicycle::detail {

/// What a header says of one column.
struct Label {
  std::string text{};                ///< as written; empty without a header
  std::vector<std::string> words{};  ///< in lower case, without the unit
  std::string unit{};  ///< in lower case; whatever stands in brackets, so perhaps no unit at all
};

/// What a column can hold.
enum class Role { x, y, z, angle, radius, lift, group };

/// Runs of letters or of digits in lower case; a capital after a small letter starts a new one.
std::vector<std::string> words_of(std::string_view text);

bool is_degrees(std::string_view unit);
bool is_radians(std::string_view unit);

/// 2 if the label is a name for the role, 1 if it holds one among other words, else 0.
int likeness(const Label& label, Role role);

struct Header {
  int line = 0;  ///< 0 if there is none
  std::vector<Label> labels{};
};

/// The last heading that names two coordinates or all of `asked`, or else the table's own header.
/// A row of units below it counts as part of it.
Header find_header(const Table& table, const std::vector<std::string>& asked);

/// The columns of this name, in any letter case, with or without the unit.
std::vector<size_t> columns_named(const Header& header, std::string_view name);

}  // namespace epicycle::detail
