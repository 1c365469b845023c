#pragma once

#include "modelling/wall/parallel.hpp"

namespace epicycle::detail {

/// A parameter s in place of u, which runs anticlockwise round z, and is the angle itself at both ends of a
/// sector. So those are isocurves, and the offset is as periodic in s as in u.
///
/// The angle would do everywhere. But an offset's points crowd round z where it is near to folding, and a
/// blanket then takes three times the poles. So s is u, shifted just enough to meet the ends.
class SectorChart {
 public:
  /// The parallel must outlive it. Its tips must go round z once with u, and never turn back.
  SectorChart(const Parallel& parallel, Interval sector);

  Interval sector() const { return sector_; }

  struct Isocurve {
    Rays rays;
    /// The size of ∂u/∂s.
    Values rates;
  };
  Isocurve along(const Values& s, double v) const;

 private:
  /// The u of the first end, and how much further than the sector's own angle that of the second lies.
  std::pair<double, double> ends_at(const RaysOfIsocurve& rays_at, double v) const;

  const Parallel* parallel_;
  Interval sector_;
  /// The wave in s that takes up the difference between the ends has this value at the second. It is 0 for a
  /// sector of whole periods, whose ends are alike.
  double wave_at_end_;
  bool by_angle_ = false;
};

}  // namespace epicycle::detail
