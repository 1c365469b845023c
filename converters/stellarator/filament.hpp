#pragma once

#include "epicycle/geometry.hpp"
#include "numeric/numeric.hpp"

namespace epicycle::detail {

/// A coil that a file gives by its points.
struct Filament {
  std::string name{};
  Points points{};
  std::vector<int> lines{};
  /// The most significant digits that a coordinate is written with.
  int digits = 0;

  /// How far writing may have moved a point.
  double rounding() const;
  /// Whether the last point repeats the first.
  bool closed() const;
  /// Without any that repeats the one before it, or closes the coil.
  Points corners() const;
  double length() const;
};

/// The series of which the points are samples at equal steps, to the digits written, if it is short.
std::optional<TrigCurve> series_behind(const Filament& coil);
/// Empty unless the points lie in a plane, to the digits written.
std::optional<Contour> plane_polygon_of(const Filament& coil);

}  // namespace epicycle::detail
