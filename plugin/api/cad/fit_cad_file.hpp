#pragma once

#include "api/fitting.hpp"
#include "text/cad_format.hpp"

namespace epicycle::detail {

/// The wires of a CAD file, as `fit_table` gives the outlines of a table. `object` chooses one by name or
/// index. `table_option` is refused unless empty: any option given that only a table takes.
FittedObjects fit_cad_file(const std::filesystem::path& path, std::optional<double> tolerance,
                           const std::string& object, std::string_view table_option);

}  // namespace epicycle::detail
