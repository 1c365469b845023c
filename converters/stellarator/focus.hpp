#pragma once

#include "stellarator/file_model.hpp"

/// The files of FOCUS, whose values go by their position. Each reader throws Error with the line. `scale` is
/// the millimetres in one of the file's units.
namespace epicycle::detail {

bool looks_like_focus_coils(std::string_view text);
bool looks_like_focus_boundary(std::string_view text);

/// With the copies that each coil's flag asks for. Those need `nfp`, which the file does not hold.
FileModel read_focus_coils(std::string_view text, const std::string& name, double scale,
                           std::optional<int> nfp);
FileModel read_focus_boundary(std::string_view text, const std::string& name, double scale);

}  // namespace epicycle::detail
