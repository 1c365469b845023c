#pragma once

#include "brep/assembly.hpp"

/// A polynomial spline surface through a function's values at the Greville abscissae, with spans halved where
/// it misses.
namespace epicycle::detail {

/// Interpolation magnifies rounding about twofold with each degree, and in both directions.
inline constexpr int highest_fitted_degree = 9;

/// The three coordinates of a grid of points, with rows along u.
using CoordinateGrid = std::array<Matrix, 3>;
using GridFunction = std::function<CoordinateGrid(const Values& u, const Values& v)>;

struct SkinFit {
  /// Clamped. The function need only be continuous at a knot whose multiplicity is the degree.
  SplineAxis u{};
  SplineAxis v{};
  /// How often the knots of v repeat; they stay that way.
  int repeats = 1;
  CoordinateGrid poles{};
  /// Sampled between the nodes, with a margin for the peaks between the samples.
  double deviation = infinity;
  /// Where it misses most.
  double worst_u = 0;
};

/// From the knots of `start`, the first fit within the tolerance, or else the best one within `most_poles`.
/// The fits that it tries do not depend on the tolerance.
SkinFit refined_skin(SkinFit start, const GridFunction& function, double tolerance, double most_poles);

/// Cut at each corner, and into patches of few spans. Each repeat of v has the parameters of the first.
brep::PatchGrid patches_of_skin(const SkinFit& fit);

/// The knots, with each span cut into equal steps.
Values steps_between(const Values& knots, Index steps);

}  // namespace epicycle::detail
