#pragma once

#include "epicycle/table.hpp"

namespace epicycle::detail {

/// `read_outlines` and `read_polar` for decoded text. `name` is for an outline that no group names.
Outlines outlines_in(std::string_view text, const std::string& name, const TableOptions& options);
PolarOutlines polar_outlines_in(std::string_view text, const std::string& name, const TableOptions& options,
                                const PolarOptions& polar);

struct LinedOutline : Outline {
  std::vector<int> lines{};  ///< of each point in the file, from 1
};

struct LinedOutlines {
  std::vector<LinedOutline> outlines{};
  std::vector<std::string> warnings{};
};

LinedOutlines lined_outlines_in(std::string_view text, const std::string& name, const TableOptions& options);

}  // namespace epicycle::detail
