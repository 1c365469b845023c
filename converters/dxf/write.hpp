#pragma once

#include "modelling/cut_path.hpp"

namespace epicycle::detail {

/// A whole DXF file in millimetres, with each name as a layer. Adds a warning for each name that had to
/// change.
std::string dxf_text(const CutSheet& sheet, std::vector<std::string>& warnings);

}  // namespace epicycle::detail
