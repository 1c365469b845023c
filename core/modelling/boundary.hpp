#pragma once

#include <string_view>

#include "forms/polyline.hpp"
#include "numeric/tolerances.hpp"

namespace epicycle::detail {

/// How far from a plane a point may lie that is meant to be in it: ten times what counts as flat over `size`,
/// and a few times what storing it can do.
inline double plane_slack(double size, const Vector& point) {
  return 10 * same_shape * size + 4 * storage_noise * point.norm();
}

/// The integral of direction·(point − origin) over the inside of a closed plane curve, by Green's theorem.
double first_moment(const Curve& outline, const Vector& normal, const Vector& direction,
                    const Vector& origin);

/// The shortest way from one place of an outline to another.
struct Neck {
  double width = infinity;
  Vector middle = Vector::Zero();
};

/// A closed plane curve that does not self-intersect, and so has an inside. The curve must outlive it.
class Boundary {
 public:
  /// Of the curve's size: how far the chords that stand in for it may stray.
  static constexpr double flatness = 1e-6;

  /// Throws Error for any other curve. `purpose` is what needs an outline, such as "a face".
  Boundary(const Curve& curve, std::string_view purpose);

  const Curve& curve() const { return *curve_; }
  const Plane& plane() const { return plane_; }
  const Polyline& chords() const { return chords_; }
  const Box& box() const { return box_; }
  /// Positive if the curve runs anticlockwise about the plane's normal.
  double signed_area() const { return signed_area_; }

  /// The unit normal that points outside, where the curve has this first derivative.
  Vector outward(const Vector& velocity) const;
  /// For a point of the plane that is clear of the chords.
  bool encloses(const Vector& point) const;
  /// False only if the chords stay farther than `reach` from the box.
  bool may_come_within(double reach, const Box& box) const;
  /// The largest value of direction·curve(t).
  Peak farthest_along(const Vector& direction) const;

  /// From a point of the plane to the nearest point of the curve.
  Vector way_from(const Vector& point) const;

  /// The shortest normal that comes back to the curve: outside for `side` 1, inside for -1.
  Neck own_neck(double side) const;
  /// The least distance to another outline of the same plane, which this one does not meet.
  Neck neck_to(const Boundary& other) const;

 private:
  struct Hit {
    double distance = infinity;
    double parameter = 0;
  };
  /// Where the line through `point` at right angles to the unit vector `across` first meets the chords.
  /// `score` turns the signed distance along `ray`, and the chord's run along `across`, into a distance.
  template <class Score>
  Hit first_hit(const Vector& point, const Vector& ray, const Vector& across, const Score& score) const;
  Values normal_lengths(const Values& t, const Boundary& target, double side) const;
  Neck shortest_normal(const Boundary& target, double side) const;
  Neck shortest_from_corner(const Boundary& target) const;

  const Curve* curve_;
  Plane plane_;
  Polyline chords_;
  Box box_;
  double signed_area_ = 0;
  std::vector<Box> runs_;  ///< round runs of chords, so that a line can skip most of them
};

}  // namespace epicycle::detail
