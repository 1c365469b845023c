#pragma once

#include "api/fitting.hpp"

namespace epicycle::detail {

/// As `fit_table` or `fit_drawing`, or else the wires of a CAD file. For wires, `table_option` is refused
/// unless it is empty: any option given that they do not take.
FittedObjects fit_file(const std::filesystem::path& path, const TableFit& options,
                       std::string_view table_option, const FitProgress& progress = {});

}  // namespace epicycle::detail
