#pragma once

#include "stellarator/file_model.hpp"

namespace epicycle::detail {

/// Whether decoded text holds an &INDATA group.
bool looks_like_vmec(std::string_view text);

/// The boundary, with u the toroidal angle φ and v the poloidal angle θ. `scale` is the
/// millimetres in one of the file's units. Throws Error with the line; docs/stellarators.md has the rules.
FileModel read_vmec(std::string_view text, const std::string& name, double scale);

}  // namespace epicycle::detail
