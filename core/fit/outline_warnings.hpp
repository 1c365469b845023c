#pragma once

#include "fit/contour/breaks.hpp"
#include "fit/fit_outline.hpp"
#include "forms/polyline.hpp"

/// What a user should know about points that may not be the outline they were meant to be.
namespace epicycle::detail::contour_fit {

/// Of the size: chords this close to a curve show its bulge to a hundredth of the usual tolerance.
inline constexpr double bulge_flatness = 1e-6;

/// How far the curve, which runs as the points do, strays from the straight way between two of them.
double bulge_between(const Polyline& curve, const Vector& start, const Vector& end);

/// `name` takes an index of the ring.
struct PointWarnings {
  const Ring& ring;
  RowName name;
  double tolerance = 0;

  /// Empty unless the points run back and forth.
  std::optional<std::string> of_disorder() const;
  /// Empty unless the last point is far from the first.
  std::optional<std::string> of_open_end(const std::set<Index>& gaps) const;
  std::vector<std::string> of_straight_gaps(const std::set<Index>& gaps) const;
  /// Of the gaps across which the curve bulges by more than the tolerance, each with the remedy.
  std::vector<std::string> of_bulges(const Curve& curve, const std::set<Index>& gaps,
                                     std::string_view remedy) const;
};

}  // namespace epicycle::detail::contour_fit
