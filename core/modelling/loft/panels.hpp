#pragma once

#include "epicycle/nurbs.hpp"
#include "modelling/loft/rails.hpp"

/// The ribs between one rail and the next, as splines that a surface can be laid through.
namespace epicycle::detail {

struct Panels {
  /// For each rail, a curve on each rib. Those of one rail share their knots and weights.
  std::vector<std::vector<NurbsCurve>> curves{};
  /// From the ribs; sampled.
  double deviation = 0;
};

/// The contours' own pieces, if they correspond one to one, as those of scaled copies do.
std::optional<Panels> exact_panels(const std::vector<Rib>& ribs, const std::vector<RibPace>& paces,
                                   std::vector<Rail> rails);

/// Throws Error, with the place, if no spline meets the tolerance.
Panels fitted_panels(const std::vector<Rib>& ribs, const std::vector<RibPace>& paces,
                     const std::vector<Rail>& rails, int degree, double tolerance);

}  // namespace epicycle::detail
