#pragma once

#include "forms/trig/series.hpp"
#include "modelling/loft/phases.hpp"

namespace epicycle::detail {

/// Aligned ribs as series of one degree.
struct RibSeries {
  /// A column for each rib: the coefficients of x, of y and of z, about `origin`.
  Matrix columns;
  Vector origin;
  double noise = 0;
  /// From ribs that are no plain series; sampled.
  double deviation = 0;

  Series series(const Matrix& column) const {
    return {origin, column.reshaped(column.size() / 3, 3), 3, 1, noise};
  }
};

/// Empty unless all are trigonometric curves that suit one another in their own parameters.
std::optional<RibSeries> series_by_parameter(const std::vector<Rib>& ribs, bool ring, double tolerance);
/// Throws Error, with the rib, if no series comes within the tolerance.
RibSeries ring_series_by_length(const std::vector<Rib>& ribs, double tolerance);

}  // namespace epicycle::detail
