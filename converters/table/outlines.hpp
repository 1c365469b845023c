#pragma once

#include "epicycle/table.hpp"

namespace epicycle::detail {

/// `read_outlines` and `read_polar` for decoded text. `name` is for an outline that no group names.
Outlines outlines_in(std::string_view text, const std::string& name, const TableOptions& options);
PolarOutlines polar_outlines_in(std::string_view text, const std::string& name, const TableOptions& options,
                                const PolarOptions& polar);

}  // namespace epicycle::detail
