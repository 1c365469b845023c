#pragma once

#include <optional>

#include "epicycle/types.hpp"

namespace epicycle {

namespace detail {
struct Access;
}

/// What every form of curve can do. Curves are immutable values: cheap to copy, safe to share
/// between threads. The forms are Epicycle's own; do not derive from this class.
/// In the forms' comments, a year and a number such as "2023, (4)" cite a paper listed in docs/papers.md.
class Curve {
 public:
  virtual ~Curve() = default;

  virtual int degree() const = 0;
  /// 2 for a curve given in the xy plane, else 3.
  virtual int dimension() const = 0;
  /// A periodic curve takes any parameter; another refuses those outside its domain.
  virtual bool periodic() const = 0;
  virtual Interval domain() const = 0;

  /// The point, or a derivative of any order. Throws Error where the result overflows.
  Vector evaluate(double t, int derivative = 0) const;
  /// One row for each parameter; much faster than single calls.
  Points evaluate(const Values& t, int derivative = 0) const;
  /// `count` points at equal steps over the domain. A periodic curve does not repeat its first.
  Points sample(int count, int derivative = 0) const;

  /// The Frenet frame and its rates. Each throws Error at a singular point; `normal`,
  /// `binormal` and `torsion` also where it is straight, unless it lies in the xy plane. There
  /// the normal points to the left, the binormal is z, and the curvature has a sign.
  Vector tangent(double t) const;
  Vector normal(double t) const;
  Vector binormal(double t) const;
  double curvature(double t) const;
  double torsion(double t) const;
  /// The curvature times the normal. It is defined everywhere: 0 where the curve is straight or singular.
  Vector curvature_vector(double t) const;

  /// The same, with one row or number for each parameter; much faster than single calls.
  Points tangent(const Values& t) const;
  Points normal(const Values& t) const;
  Points binormal(const Values& t) const;
  Values curvature(const Values& t) const;
  Values torsion(const Values& t) const;
  Points curvature_vector(const Values& t) const;

  /// By adaptive quadrature, to about 1e-13 of the result.
  double length() const;
  /// The area enclosed, each region counted as often as the curve winds round it; for a space
  /// curve, that of its largest projection. Throws Error unless the ends meet.
  double area() const;
  /// The tight box, from the extremes of each coordinate.
  Box bounding_box() const;
  /// Whether the ends meet, to 1e-11 of the curve's size.
  bool closed() const;
  /// The plane that holds the curve to 1e-10 of its size, if any. The normal's largest
  /// component is positive.
  std::optional<Plane> plane() const;

 protected:
  Curve() = default;
  Curve(const Curve&) = default;
  Curve& operator=(const Curve&) = default;

 private:
  friend struct detail::Access;
  virtual Points values_at(const detail::ValuesView& t, int derivative) const = 0;
  virtual Points values_on_grid(int count, int derivative) const;
  /// Ends of stretches that are smooth and short enough to hold at most one wave.
  virtual Values panels() const = 0;
};

}  // namespace epicycle
