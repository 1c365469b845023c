#pragma once

#include "epicycle/cam.hpp"
#include "numeric/numeric.hpp"

/// What follows for a cam from its follower's motion. A motion is a curve anticlockwise about the origin,
/// whose radius at each polar angle is the distance to the follower's edge, face or roller's centre.
namespace epicycle::detail {

/// The cam's least radius of curvature, which is negative where it is undercut, and the motion's parameter
/// there. `growth` is first added to every radius.
Peak sharpest_nose(const Curve& motion, const Follower& follower, double growth = 0);

CamReport cam_figures(const Curve& motion, const Follower& follower);

/// The envelope of a flat follower's face. It is exact, and has the motion's degree.
TrigCurve flat_envelope(const TrigCurve& motion);

}  // namespace epicycle::detail
