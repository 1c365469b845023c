#pragma once

#include "epicycle/table.hpp"
#include "table/labels.hpp"

/// Tables of radii over angle and latitude, or over angle and height.
namespace epicycle::detail {

/// `read_radius_table` for decoded text, without the name.
RadiusTable radius_table_in(std::string_view text, PolarBasis basis, const TableOptions& options,
                            const PolarOptions& polar);

/// A table's numbers in its own units, whichever way it is laid out.
struct RadiusCells {
  struct Cell {
    double angle = 0;
    double level = 0;
    double radius = 0;
    int line = 0;
  };
  std::vector<Cell> cells{};
  /// What the table calls the angle, the level and the radius.
  Label angle{};
  Label level{};
  Label radius{};
};

/// `period` is what the angles cover if they go round, in radians.
RadiusCells radius_cells_in(Table& table, PolarBasis basis, const TableOptions& options, double period,
                            std::vector<std::string>& warnings);

/// Whether the way from the last of these rising angles on to the first is much like their other steps.
bool angles_go_round(const std::vector<double>& angles, double period);
bool counts_radians(const Label& label);

}  // namespace epicycle::detail
