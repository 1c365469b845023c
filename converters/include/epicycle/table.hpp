#pragma once

#include <filesystem>
#include <string>
#include <vector>

#include "epicycle/cam.hpp"
#include "epicycle/p_spline_surface.hpp"

/// Tables of points, as people save them. docs/tables.md has the rules.
namespace epicycle {

struct TableOptions {
  /// The unit of lengths, such as "mm", "m" or "in". If empty: what the header says, or else millimetres.
  std::string units{};
  /// x, y and perhaps z, or angle and radius: each a name in the header, or a number from 1. If empty, they
  /// are found.
  std::vector<std::string> columns{};
  /// The column whose values tell outlines apart; or "blank" if blank rows do; or "none". Found if empty.
  std::string group{};
  /// '.' or ',' for a table that leaves its decimal mark in doubt.
  char decimal = 0;
};

struct Outline {
  std::string name;  ///< the group's value, or else the file's name
  Points points;     ///< in millimetres and in the file's order, with any repeated ones
};

struct Outlines {
  std::vector<Outline> outlines{};
  std::vector<std::string> warnings{};
};

/// Reads a table of points, or an airfoil in Selig's or Lednicer's layout. No point is left out: throws
/// Error with the file, the line and the cause for a bad one, and where the table could mean two things.
Outlines read_outlines(const std::filesystem::path& path, const TableOptions& options = {});

struct PolarOptions {
  /// If given, the table holds the lift above a circle of this radius.
  std::optional<double> base{};
  /// What the rows cover, in radians of the cam.
  double period = 6.283185307179586;
  /// The table's angle for one turn of the cam, in radians: 4π where it counts a four-stroke crank's degrees.
  double cycle = 6.283185307179586;
};

struct PolarOutline {
  std::string name;
  PolarTable table;
};

struct PolarOutlines {
  std::vector<PolarOutline> outlines{};
  std::vector<std::string> warnings{};
};

/// Reads rows of angle and radius. The file's angles are degrees, unless its header says radians; the
/// result's are the cam's. Throws Error as `read_outlines` does, and for a radius that is not positive.
PolarOutlines read_polar(const std::filesystem::path& path, const TableOptions& options = {},
                         const PolarOptions& polar = {});

struct RadiusTable {
  std::string name;  ///< the file's
  RadiusGrid grid;
  std::vector<std::string> warnings{};
};

/// Reads a matrix of radii with angles along one edge and latitudes or heights along the other, or rows of
/// angle, latitude or height, and radius, which `columns` names in that order. Throws Error as `read_polar`
/// does, and where a radius of the grid is missing.
RadiusTable read_radius_table(const std::filesystem::path& path, PolarBasis basis,
                              const TableOptions& options = {}, const PolarOptions& polar = {});

}  // namespace epicycle
