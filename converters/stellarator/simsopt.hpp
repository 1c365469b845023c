#pragma once

#include "stellarator/file_model.hpp"

namespace epicycle::detail {

/// The coils and surfaces that SIMSOPT's JSON refers to, in its order and under its names. `scale` is the
/// millimetres in one of the file's units. Throws Error with the place.
FileModel read_simsopt(std::string_view text, double scale);

}  // namespace epicycle::detail
