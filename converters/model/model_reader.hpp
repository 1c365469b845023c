#pragma once

#include "epicycle/model.hpp"

namespace epicycle::detail {

/// The "epicycle" of the model files written, and the latest that can be read.
inline constexpr int model_format = 1;

/// A model file from UTF-8. `units`, unless empty, takes the place of the file's own.
/// Throws Error with the JSON path, or with the line and column.
Model read_model(std::string_view text, std::string_view units);

}  // namespace epicycle::detail
