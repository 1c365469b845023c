#pragma once

#include "epicycle/fit.hpp"
#include "numeric/numeric.hpp"

namespace epicycle::detail {

/// A polar table, checked and sorted, with the radius that a draughtsman would draw between its rows:
/// flat along dwells, and elsewhere the cubic spline, which bends least. A phase is the polar angle
/// times the count of lobes, so that its period is 2π.
class PolarProfile {
 public:
  explicit PolarProfile(const PolarTable& table);

  Index lobes() const { return lobes_; }
  Index size() const { return phases_.size(); }
  /// Increasing, in [0, 2π).
  const Values& phases() const { return phases_; }
  const Values& radii() const { return radii_; }
  /// The largest radius less the smallest.
  double lift() const { return lift_; }
  /// How near counts as through a row.
  double exactness() const { return exactness_; }
  /// Throws Error for one finer than that.
  void require_tolerance(double tolerance) const;
  double degrees_at(double phase) const { return wrapped(phase) / lobes_ * 180 / pi; }

  double drawn_at(double phase) const;
  /// How much doubt the rows leave about that.
  double leeway_at(double phase) const { return leeway_[row_before(phase)]; }
  /// About the least tolerance that smooths away the rows' rounding or noise; 0 if they are too few to tell.
  double scatter() const;
  /// How much farther this radius is from the drawn one than a fit to the tolerance may be. Positive
  /// where a fit rings or swings.
  double straying(double phase, double radius, double tolerance) const;

 private:
  Index cyclic(Index i) const { return (i % size() + size()) % size(); }
  /// From row i to the next.
  double width(Index i) const;
  double rise(Index i) const { return radii_[cyclic(i + 1)] - radii_[cyclic(i)]; }
  bool dwells(Index i) const;
  Index row_before(double phase) const;
  Values least_bending_slopes() const;

  Index lobes_ = 1;
  Values phases_;
  Values radii_;
  double lift_ = 0;
  double exactness_ = 0;
  Values slopes_;
  Values leeway_;  ///< after each row
};

}  // namespace epicycle::detail
