#pragma once

#include "api/fitting.hpp"

namespace epicycle::detail {

/// Whether the file begins as DXF or SVG does, whatever its name. False for a pipe, and for a file that
/// cannot be read.
bool is_drawing(const std::filesystem::path& path);

/// One smooth curve for each closed outline of a drawing. Of the options it takes the tolerance, the units
/// and the object, and refuses the rest.
FittedObjects fit_drawing(const std::filesystem::path& path, const TableFit& options,
                          const FitProgress& progress = {});

}  // namespace epicycle::detail
