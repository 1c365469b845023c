#pragma once

#include "epicycle/table.hpp"

namespace epicycle::detail {

/// `read_polar` for decoded text. `name` is for an outline that no group names.
PolarOutlines polar_outlines_in(std::string_view text, const std::string& name, const TableOptions& options,
                                const PolarOptions& polar);

struct LinedOutline : Outline {
  std::vector<int> lines{};  ///< of each point in the file, from 1
};

struct LinedOutlines {
  std::vector<LinedOutline> outlines{};
  std::vector<std::string> warnings{};
};

/// The same for `read_outlines`.
LinedOutlines lined_outlines_in(std::string_view text, const std::string& name, const TableOptions& options);

}  // namespace epicycle::detail
