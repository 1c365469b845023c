#pragma once

#include <set>

#include "fit/contour/ring.hpp"

namespace epicycle::detail::contour_fit {

/// Where an outline must be cut, by indices from 0 to under the ring's count.
struct Breaks {
  /// Sides that are taken as straight. An end of one that is no corner is a tangent joint.
  std::set<Index> gaps{};
  std::set<Index> corners{};
  /// Whether no other corner may be added.
  bool complete = false;
};

/// The sides that are much longer than their neighbours. The points may lie in space.
std::set<Index> gaps_in(const Ring& ring);

/// The points at which the direction jumps by more than the points on either side leave in doubt.
std::set<Index> corners_in(const Ring& ring, const std::set<Index>& gaps, double tolerance);

/// The sharp turns beside a corner or beside one another. Their points are too few to show a smooth curve.
std::set<Index> polygon_corners_in(const Ring& ring, const std::set<Index>& corners, double tolerance);

}  // namespace epicycle::detail::contour_fit
