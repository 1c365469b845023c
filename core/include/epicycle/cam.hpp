#pragma once

#include "epicycle/fit.hpp"
#include "epicycle/measures.hpp"

namespace epicycle {

/// What touches a cam. It slides along a line through the cam's centre.
struct Follower {
  enum class Kind { knife, flat, roller };

  Kind kind = Kind::knife;
  double radius = 0;  ///< of a roller
};

struct FittedCam {
  /// Its parameter is the table's angle.
  TrigCurve form;
  /// The largest difference between a row and the lift that the follower sees, in mm.
  double deviation = 0;
  CamReport report{};
};

/// The cam that moves the follower as the table says. Each radius is the base circle's plus the lift,
/// whatever the follower; for a knife this is `fit_polar`. Throws Error if the cam would be undercut, with
/// what must be added to every radius. docs/cams.md has the rules.
FittedCam fit_cam(const PolarTable& table, const Follower& follower, const FitOptions& options = {});

}  // namespace epicycle
