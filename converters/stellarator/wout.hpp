#pragma once

#include "stellarator/file_model.hpp"

namespace epicycle::detail {

/// The surface at this normalised toroidal flux, from the bytes of VMEC's NetCDF output.
FileModel read_wout(std::string_view bytes, const std::string& name, double scale, double flux);

}  // namespace epicycle::detail
