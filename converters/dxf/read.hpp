#pragma once

#include "epicycle/model.hpp"

namespace epicycle::detail {

/// By its first group after any comments.
bool looks_like_dxf(std::string_view text);

/// Throws Error, with the way out, for a binary DXF or a DWG.
void require_no_binary_drawing(std::string_view bytes);

/// The closed outlines of model space. `name` serves those on layer 0; `units` is as in ReadOptions.
Model read_dxf(std::string_view text, const std::string& name, std::string_view units);

}  // namespace epicycle::detail
