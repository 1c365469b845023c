#pragma once

#include "epicycle/table.hpp"
#include "table/labels.hpp"

namespace epicycle::detail {

/// What the cells of one column look like.
struct ColumnSurvey {
  bool numeric = false;  ///< most of its filled cells are numbers
  bool gaps = false;     ///< some cells are empty
  bool counter = false;  ///< it counts the rows, from 0 or 1
  bool rising = false;   ///< whole numbers, nearly all larger than the one before, as row numbers are
  /// How many values have three rows or more, if they are several and fill nearly all rows; else 0.
  /// An empty cell repeats the one above.
  size_t groups = 0;
  bool in_runs = false;  ///< the rows of each of those values stand together
};

/// One for each column that most rows have, up to the hundredth.
std::vector<ColumnSurvey> survey_columns(const Table& table);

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
