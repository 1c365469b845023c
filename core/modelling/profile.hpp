#pragma once

#include "epicycle/modelling.hpp"
#include "modelling/clearance.hpp"
#include "modelling/split.hpp"

namespace epicycle::detail {

/// What a sweep needs to know of its cross-section, which lies in the xy plane.
struct Profile {
  Section section{};
  double area = 0;
  Vector centroid = Vector::Zero();
  /// Empty for a bar, whose section has its four corners.
  std::optional<Geometry> outline{};
  /// The end of a refusal, with the largest size that works, given the factor on this one.
  std::function<Error(double)> largest{};
};

/// Each throws Error for a size that is not positive, or an outline that is open, self-intersects or
/// leaves the xy plane.
Profile profile_of(const Tube& tube);
Profile profile_of(const Bar& bar);
Profile profile_of(const Sweep& sweep);

/// Turned clockwise by a right angle.
Profile quarter_turned(Profile profile);

/// For a bar, a polygon.
Geometry outline_of(const Profile& profile);

/// The outline as two edges or more, anticlockwise, within a tolerance.
Chain edges_of_profile(const Profile& profile, const NurbsOptions& options);

}  // namespace epicycle::detail
