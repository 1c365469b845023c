#pragma once

#include "epicycle/model.hpp"

namespace epicycle::detail {

/// XML with an element named svg.
bool looks_like_svg(std::string_view text);

/// The closed outlines that are drawn. `name` serves those without an id; `units` is as in ReadOptions.
Model read_svg(std::string_view text, const std::string& name, std::string_view units);

}  // namespace epicycle::detail
