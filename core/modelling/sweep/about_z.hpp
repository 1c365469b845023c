#pragma once

#include "modelling/frame.hpp"

namespace epicycle::detail {

/// A sweep whose every point goes steadily round the z axis. A bearing is the angle about z, counted the way
/// the path runs and on through every round. The frame must outlive it.
class SweepAboutZ {
 public:
  /// `outline` holds points of the section. Throws Error, with the place, unless the path goes once round z,
  /// and neither it nor they meet the axis or turn back.
  SweepAboutZ(const Frame& frame, const Points& outline);

  /// 1 if the path runs anticlockwise, else -1.
  double sense() const { return sense_; }
  /// The least distance from the axis, or a little less.
  double least_radius() const { return least_radius_; }

  double bearing(const Station& station, const Vector& in_section) const;

  struct Crossings {
    /// The frame's.
    Values angles;
    Points points;
  };
  /// Where each point of the section reaches its bearing.
  Crossings crossings(const Points& in_section, const Values& bearings) const;

 private:
  void find_bearings();
  void require_steady(const Points& outline);
  /// Roughly the angle at which the path has this bearing.
  double angle_near(double bearing) const;

  const Frame* frame_;
  double sense_ = 1;
  double least_radius_ = 0;
  /// The path's, at the frame's grid.
  Values bearings_;
};

}  // namespace epicycle::detail
