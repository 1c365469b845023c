#pragma once

#include "table/table.hpp"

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

}  // namespace epicycle::detail
