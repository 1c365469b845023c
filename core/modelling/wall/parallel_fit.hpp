#pragma once

#include "epicycle/fit.hpp"
#include "modelling/wall/sector_chart.hpp"

namespace epicycle::detail {

/// The offset as a series in the base's parameters; or in those of a sector's chart.
/// Throws Error, with a tolerance that works, if this one is out of reach.
Fitted<CyclicSurface> series_of_parallel(const Parallel& parallel, const std::optional<SectorChart>& chart,
                                         double tolerance);

struct ParallelMeasures {
  double area = 0;
  /// Within it, and between the planes of a sector.
  double volume = 0;
  /// Of the sections in both those planes.
  double cap_area = 0;
};

/// Of the true offset, not of a series. The sampling starts from what the series `fitted` needed, and is
/// refined until the volume changes by less than `share` of itself.
ParallelMeasures measures_of_parallel(const Parallel& parallel, const std::optional<SectorChart>& chart,
                                      const Series& fitted, double share);

/// Round the part of a series without a denominator whose u lies in this range.
Box box_between(const Series& series, Interval range);

}  // namespace epicycle::detail
