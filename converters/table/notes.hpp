#pragma once

#include "table/table.hpp"

namespace epicycle::detail {

/// Takes from the rows those that are no data, with a warning unless that is beyond doubt: rows of dots, and
/// notes after the last row. A bad row among the others stays, to be refused.
void remove_notes(Table& table, std::vector<std::string>& warnings);

/// As `remove_notes`, with the habits of airfoil files too, which it marks as such. True if the file has
/// several elements; the first row of each is then the only one that is `after_blank`.
bool remove_airfoil_notes(Table& table, std::vector<std::string>& warnings);

}  // namespace epicycle::detail
