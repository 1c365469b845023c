#pragma once

#include "epicycle/table.hpp"
#include "table/labels.hpp"

namespace epicycle::detail {

/// Which columns of a table hold what. Columns count from 0.
struct Layout {
  bool polar = false;
  Header header{};
  /// x, y and perhaps z; or the angle and the radius.
  std::vector<size_t> values{};
  /// Whether the header or the user named them, so that their positions are no guess.
  bool named = false;
  /// Millimetres or radians in one unit of each.
  std::vector<double> scales{};
  /// The column whose values tell outlines apart.
  std::optional<size_t> group{};
  bool group_by_blank_rows = false;

  Label label(size_t column) const { return column < header.labels.size() ? header.labels[column] : Label{}; }
};

/// For a table that has rows. Throws Error where it could be read in two ways, and adds a warning
/// for each choice that the table does not spell out.
Layout find_layout(const Table& table, const TableOptions& options, bool polar,
                   std::vector<std::string>& warnings);

}  // namespace epicycle::detail
