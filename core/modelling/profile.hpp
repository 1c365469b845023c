#pragma once

#include "epicycle/modelling.hpp"
#include "modelling/clearance.hpp"
#include "modelling/part.hpp"

namespace epicycle::detail {

/// What a sweep needs to know of its cross-section, which lies in the xy plane.
struct Profile {
  Section section{};
  double area = 0;
  Vector centroid = Vector::Zero();
  /// The outline as two edges or more, anticlockwise, within a tolerance.
  std::function<Chain(const NurbsOptions&)> edges{};
  /// Names the largest size that works, given the factor on this one.
  std::function<std::string(double)> largest{};
};

/// Each throws Error for a size that is not positive, or an outline that is open, meets itself or
/// leaves the xy plane.
Profile profile_of(const Tube& tube);
Profile profile_of(const Bar& bar);
Profile profile_of(const Sweep& sweep);

/// The same clamped edge, with more knots if it has few. Open CASCADE integrates along a face with no more
/// points than across it, and a bar's plain side would get 8: too few for a stretch of the path.
NurbsCurve densely_knotted(const NurbsCurve& edge);

}  // namespace epicycle::detail
