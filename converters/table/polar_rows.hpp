#pragma once

#include "table/columns.hpp"

/// From the numbers of a polar table, in radians and millimetres, to a cam's angles and radii.
namespace epicycle::detail {

/// Turns lifts into radii. Throws Error for a lift without a base, and a radius that is not positive.
void add_base(const Table& table, const Layout& layout, std::optional<double> base, Points& values,
              std::vector<std::string>& warnings);

/// `lines` has the line of each row. Throws Error if the angles do not suit the period and the cycle.
PolarTable polar_table_of(const Points& rows, const std::vector<int>& lines, const PolarOptions& polar,
                          std::vector<std::string>& warnings);

}  // namespace epicycle::detail
