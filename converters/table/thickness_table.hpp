#pragma once

#include <string>
#include <vector>

#include "epicycle/thickness.hpp"

namespace epicycle::detail {

struct ThicknessTable {
  Thickness thickness{};
  std::vector<std::string> warnings{};
};

/// A matrix of lengths, from a file's bytes: rows along u and columns along v. If the corner cell is empty or
/// a label, the first row and the first column are angles in degrees. Without `units`, lengths are in the
/// unit that a heading names, or else millimetres. Throws Error with the line and the cause.
ThicknessTable thickness_in_table(std::string_view bytes, const std::string& units = "", char decimal = 0);

}  // namespace epicycle::detail
