#pragma once

#include "epicycle/model.hpp"
#include "table/outlines.hpp"

/// The filaments of MAKEGRID's coils.NAME. Each function throws Error with the line. `scale` is the
/// millimetres in one of the file's units.
namespace epicycle::detail {

bool looks_like_makegrid(std::string_view text);

/// Circles, the series of which points are samples, and plane polygons. Others are skipped, by name.
Model read_makegrid(std::string_view text, const std::string& name, double scale);

/// The points of each coil, for a fit.
LinedOutlines makegrid_outlines(std::string_view text, const std::string& name, double scale);

}  // namespace epicycle::detail
