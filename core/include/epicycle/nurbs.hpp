#pragma once

#include <optional>
#include <vector>

#include "epicycle/cyclic_surface.hpp"

namespace epicycle {

struct NurbsOptions {
  /// In mm. By default 1e-7 of the bounding box's diagonal, and at least 1e-7 mm.
  std::optional<double> tolerance{};
  /// Of the certified spline, from 2 to 25. An exact form has a degree of its own.
  int degree = 7;
  bool exact = false;
  /// In a built shape a circle becomes a true circle, cylinder or torus, unless this is set.
  bool nurbs_only = false;
};

/// Knots as Open CASCADE takes them: distinct and increasing, each with its multiplicity.
/// An axis that is not periodic is clamped. In a periodic one, poles 0 to `degree` shape the first span.
struct SplineAxis {
  int degree = 0;
  Values knots{};
  std::vector<int> multiplicities{};
  bool periodic = false;

  int pole_count() const;
  Interval domain() const { return {knots[0], knots[knots.size() - 1]}; }
};

struct NurbsCurve : SplineAxis {
  Points poles{};    ///< three columns
  Values weights{};  ///< positive; all 1 unless rational
  /// Whether only rounding parts it from the original.
  bool exact = false;
  /// A proven bound on the distance to the original, in mm. It allows for rounding, and for the
  /// digits that Epicycle's STEP, IGES and BREP files keep.
  double error_bound = 0;

  bool rational() const { return !weights.isOnes(0); }
  /// One row for each parameter. Throws Error outside the domain of a curve that is not periodic.
  Points evaluate(const Values& s) const;
};

struct NurbsSurface {
  SplineAxis u{};
  SplineAxis v{};
  Points poles{};  ///< pole (i, j) is row i·v.pole_count() + j
  Values weights{};
  bool exact = false;
  double error_bound = 0;

  bool rational() const { return !weights.isOnes(0); }
  /// One row for each pair (s_u[i], s_v[i]).
  Points evaluate(const Values& s_u, const Values& s_v) const;
};

/// A closed trigonometric shape becomes a periodic spline. The certified one has simple knots, the
/// shape's own parameter and the fewest poles whose bound meets the tolerance. The exact one is
/// the smoothest rational form that fits degree 25, and has a parameter of its own.
/// A p-spline or an open rational curve is exact by default. Where no exact form fits Open CASCADE,
/// it is approximated within the tolerance, unless `exact` is set.
/// A contour becomes one exact, clamped spline, in which piece k runs from the knot k to k + 1.
/// Throws Error if the tolerance is out of reach, or an exact form needs a degree above 25.
NurbsCurve to_nurbs(const Curve& curve, const NurbsOptions& options = {});
NurbsSurface to_nurbs(const Surface& surface, const NurbsOptions& options = {});
NurbsSurface to_nurbs(const CyclicSurface& surface, const NurbsOptions& options = {});

/// The parameter t of a closed trigonometric shape at the parameter s of its exact form, and the
/// inverse. `degree` is the shape's degree along that axis, and `axis` the exact form's.
Values angle_at_exact_parameter(const SplineAxis& axis, int degree, const Values& s);
Values exact_parameter_at_angle(const SplineAxis& axis, int degree, const Values& t);

}  // namespace epicycle
