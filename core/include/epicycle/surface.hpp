#pragma once

#include <optional>
#include <string>

#include "epicycle/types.hpp"

namespace epicycle {

namespace detail {
struct Access;
}

struct SurfaceCurvature {
  double gaussian = 0;
  double mean = 0;  ///< positive where the surface bends towards its normal
};

/// What every form of surface can do. Surfaces are immutable values, as curves are. The forms are
/// Epicycle's own; do not derive from this class.
class Surface {
 public:
  virtual ~Surface() = default;

  virtual int degree_u() const = 0;
  virtual int degree_v() const = 0;
  /// A periodic direction takes any parameter; another refuses those outside its domain.
  virtual bool periodic_u() const = 0;
  virtual bool periodic_v() const = 0;
  virtual Interval domain_u() const = 0;
  virtual Interval domain_v() const = 0;

  /// The point, or its derivative of order `du` in u and `dv` in v. Throws Error where that overflows.
  Vector evaluate(double u, double v, int du = 0, int dv = 0) const;
  /// One row for each pair (u[i], v[i]).
  Points evaluate(const Values& u, const Values& v, int du = 0, int dv = 0) const;
  /// A grid of equal steps over the domain; point (i, j) is row i·count_v + j, with i along u.
  /// A periodic direction does not repeat its first.
  Points sample(int count_u, int count_v, int du = 0, int dv = 0) const;

  /// The unit vector along ∂u × ∂v. Where an isocurve shrinks to a point, its limit from larger
  /// parameters, or from smaller ones at the end of the domain. Throws Error where there is none.
  Vector normal(double u, double v) const;
  /// Throws Error where ∂u × ∂v vanishes.
  SurfaceCurvature curvature(double u, double v) const;

  /// Of one sheet, where the surface covers itself twice as the nine-point sphere does.
  virtual double area() const = 0;
  /// The volume enclosed by one sheet. Meaningful where `solid_defect` finds none.
  virtual double volume() const = 0;
  virtual Box bounding_box() const = 0;
  /// Why the surface bounds no solid, if it is open, flat, pinched or self-intersecting.
  virtual std::optional<std::string> solid_defect() const = 0;

 protected:
  Surface() = default;
  Surface(const Surface&) = default;
  Surface& operator=(const Surface&) = default;

 private:
  friend struct detail::Access;
  virtual Points values_at(const Values& u, const Values& v, int du, int dv) const = 0;
  /// At every u with every v, in the order of `sample`.
  virtual Points values_on_grid(const Values& u, const Values& v, int du, int dv) const;
  virtual Points values_on_uniform_grid(int count_u, int count_v, int du, int dv) const;
  /// The part of the domain along u (0) or v (1) that covers the surface once.
  virtual Interval sheet_range(int axis) const { return axis == 0 ? domain_u() : domain_v(); }
  /// About the shape's radius.
  virtual double extent() const = 0;
};

}  // namespace epicycle
