#pragma once

#include "api/fitting.hpp"

namespace epicycle::detail {

/// As `fit_table`, or else the wires of a CAD file. For those, `table_option` is refused unless it is empty:
/// any option given that only a table takes.
FittedObjects fit_file(const std::filesystem::path& path, const TableFit& options,
                       std::string_view table_option, const FitProgress& progress = {});

}  // namespace epicycle::detail
