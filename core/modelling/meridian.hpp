#pragma once

#include "epicycle/measures.hpp"
#include "modelling/revolution_axis.hpp"

namespace epicycle::detail {

/// Along a meridian, with r the distance from the axis and h the height along it.
struct MeridianIntegrals {
  double length = 0;
  double skin = 0;     ///< ∫ r ds
  double section = 0;  ///< ∫ r dh
  double moment = 0;   ///< ∫ r²/2 dh
};

/// An open curve in a half-plane of an axis, which it meets at most at its ends. The curve must outlive it.
class Meridian {
 public:
  /// Of a curve that is symmetric about the axis it takes the half that lies along `side`, or either if that
  /// is 0. Throws Error for any other that crosses or touches the axis, or lies in no plane with it.
  Meridian(const Curve& curve, const brep::Line& axis, const NurbsOptions& options, const Vector& side);

  /// From the axis towards it; 0 for a line on the axis.
  const Vector& radial() const { return radial_; }
  bool halved() const { return halved_; }
  double size() const { return size_; }
  /// How far an end may be moved to the axis, or to another end.
  double slack() const { return slack_; }

  Vector end(bool last) const;
  bool on_axis(bool last) const;
  /// The largest value of direction·point.
  double extent(const Vector& direction) const;
  MeridianIntegrals integrals() const;

  struct Edges {
    std::vector<brep::Trace> traces;
    NurbsReport figures;
    /// Whether its ends had to move by more than rounding. The bound covers that.
    bool ends_moved = false;
  };
  /// Between these ends, which are within the slack of its own. They are short enough for a kernel to measure
  /// a `section` of this area.
  Edges edges(const std::array<Vector, 2>& ends, bool backward, double section) const;

 private:
  Values radii(const Points& points) const;
  Values radii_at(const Values& t) const { return radii(curve_->evaluate(t)); }
  void require_in_plane(const Points& points) const;
  bool symmetric() const;
  void keep_half();
  void require_clear_between_ends() const;
  NurbsCurve nurbs() const;

  const Curve* curve_;
  brep::Line axis_;
  NurbsOptions options_;
  /// Dense, and rising from one of its ends to the other.
  Values parameters_;
  Vector radial_ = Vector::Zero();
  double size_ = 0;
  double slack_ = 0;
  bool halved_ = false;
};

}  // namespace epicycle::detail
