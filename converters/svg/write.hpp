#pragma once

#include "modelling/cut_path.hpp"

namespace epicycle::detail {

/// A user's text as an element's content or an attribute's value.
std::string xml_text(std::string_view text);

/// A page in millimetres with one hairline path for each of the sheet's, which must not be splines.
std::string svg_to_scale(const CutSheet& sheet);

}  // namespace epicycle::detail
