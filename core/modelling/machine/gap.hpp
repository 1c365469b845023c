#pragma once

#include "modelling/frame.hpp"
#include "modelling/profile.hpp"
#include "modelling/wall/survey.hpp"

/// Least distances, between the true surfaces. Each is searched for from a grid, so what it finds is real,
/// and that nothing is less is strong evidence, not a proof.
namespace epicycle::detail {

/// From the feet of the survey's rays to the surface of their tips. Where that slopes against the rays, it is
/// less than their length.
double least_thickness_of(const Survey& layer);

/// The surface of a survey's tips, in all its periods. The survey must outlive it.
class OuterSkin {
 public:
  explicit OuterSkin(const Survey& survey);

  /// Whether the turn is one by whole periods round z.
  bool repeats_after(const Eigen::Matrix3d& turn) const;
  /// From a tube or a bar to it; if negative, the depth of the sweep's deepest point.
  double clearance_of(const Frame& frame, const Section& section) const;

 private:
  /// The tips at one u.
  struct Ring {
    Vector centre;
    double radius;
    Points tips;
  };
  struct Nearest {
    Eigen::Vector2d parameters;
    double height;  ///< over the tangent plane
  };
  Nearest nearest_tip(const Vector& point) const;

  const Survey& survey_;
  std::vector<Ring> rings_;
};

}  // namespace epicycle::detail
