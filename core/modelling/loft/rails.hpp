#pragma once

#include "modelling/loft/ribs.hpp"

namespace epicycle::detail {

/// An edge from end to end of a loft, which joins like places of its ribs.
struct Rail {
  enum class Kind {
    nose,   ///< a tight bend, such as a wing's leading edge
    joint,  ///< the curvature jumps, as from a line to an arc
    corner
  };

  /// The sharpest that any rib has there.
  Kind kind = Kind::nose;
  /// A share of the length of each rib.
  std::vector<double> shares{};
};

/// Every corner and joint of every rib lies on one of them. On each rib their shares rise, and stay within
/// one round. There is at least one. Throws Error if those of a ring do not close.
std::vector<Rail> rails_of(const std::vector<Rib>& ribs, const std::vector<RibPace>& paces, bool ring);

/// On one rib, from a rail to the next.
Interval shares_after(const std::vector<Rail>& rails, std::size_t rail, std::size_t rib);

/// A place on one rib that should lie on a rail.
struct Landmark {
  double share = 0;
  Rail::Kind kind = Rail::Kind::nose;
  /// Of the tangent, in radians.
  double turn = 0;
};

/// Its corners and joints, with rising shares.
std::vector<Landmark> joints_of(const Rib& rib, const RibPace& pace);
/// Its tight bends that are clear of those.
std::vector<Landmark> noses_of(const RibPace& pace, const std::vector<Landmark>& joints);

}  // namespace epicycle::detail
