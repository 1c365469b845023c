#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <vector>

#include "epicycle/types.hpp"

namespace epicycle {

struct NurbsReport {
  std::vector<int> degree{};  ///< one for a curve; u and v for a surface
  std::ptrdiff_t poles = 0;   ///< before any split into edges or patches
  bool exact = false;
  double error_bound = 0;  ///< proven
};

/// What decides whether a cam can be made and run. Both figures are sampled.
struct CamReport {
  double pressure_angle = 0;  ///< the greatest, in radians
  double least_radius = 0;    ///< of curvature, where the outline is convex
};

struct ObjectReport {
  std::string name{};
  std::string type{};
  std::string basis{};
  std::vector<int> degree{};
  Box box{};
  /// What a CAD file holds: "wire", "face", "shell" or "solid". Empty for other files.
  std::string shape{};
  std::optional<double> length{};
  std::optional<double> area{};
  std::optional<double> volume{};
  std::optional<NurbsReport> nurbs{};
  /// A distance that was sampled, and so is no bound.
  std::optional<double> deviation{};
  /// Of a curve's parameter; one period, if it is periodic.
  std::optional<Interval> domain{};
  /// Of a contour; of a face or a solid, those of its holes too.
  std::optional<int> corners{};
  std::optional<CamReport> cam{};
  /// How many lines, arcs and circles a drawing to cut from holds for it.
  std::optional<int> segments{};
  /// Of a machine's solids. A colour is "#rrggbb", in sRGB.
  std::string material{};
  std::string colour{};
  /// Of a layer: the least distance between its two sides, anywhere round the machine. It is sampled.
  std::optional<double> least_thickness{};
  /// Of a coil, with its casing: the distance to the outermost layer, negative where they overlap. It is
  /// sampled.
  std::optional<double> clearance{};
};

}  // namespace epicycle
